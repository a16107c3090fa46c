const MEAN = 2;
const swing = Math.sin;

// <height>
function height(hour) {
  return MEAN + swing(hour);
}
// </height>
