// DocFX's options for the theme: `defaultTheme`, `iconLinks`, `start`, and the analytics tag.
import { addIconLinks } from "./icon-links.js";
import { make, settings } from "./page.js";
import { siteOptions } from "./site-options.js";

siteOptions.then(({ defaultTheme, iconLinks = [], start }) => {
  if (defaultTheme) {
    document.documentElement.dataset.defaultTheme = defaultTheme;
    dispatchEvent(new Event("db-scheme"));
  }
  if (iconLinks.length) addIconLinks(iconLinks);
  start?.();
});

if (settings.analytics) {
  const queue = (window.dataLayer ??= []);
  window.gtag ??= function () {
    queue.push(arguments);
  };
  gtag("js", new Date());
  gtag("config", settings.analytics);
  document.head.append(
    make("script", {
      src: `https://www.googletagmanager.com/gtag/js?id=${encodeURIComponent(settings.analytics)}`,
    }),
  );
}
