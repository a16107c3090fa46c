# Checks the docs in every pull request, and deploys the default branch to Azure Static Web Apps.
# The pipeline needs the app's deployment token in the secret variable AZURE_STATIC_WEB_APPS_API_TOKEN.
trigger: @branches@
# Azure Repos ignores this: there, add the pipeline to the branch's policy as a build validation.
pr: @branches@

pool:
  vmImage: ubuntu-latest

variables:
  # The folder of the config.
  DOCS: @folder@
  # Where pip gets docbuild: `git+URL@COMMIT`, or the address or path of a wheel.
  # While there is no such line, set a variable of the pipeline with this name.
  DOCBUILD_SOURCE: @source@
  DEPLOYS: $[in(variables['Build.SourceBranch'], @refs@)]

steps:
  - checkout: self
    # 0 is the whole history, which `lastModified` needs.
    fetchDepth: "@depth@"
    lfs: "true"
    submodules: recursive
  - task: UsePythonVersion@0
    inputs:
      versionSpec: "3.12"
  - task: Cache@2
    inputs:
      key: docbuild | "$(Agent.OS)" | "$(Build.SourceVersion)"
      restoreKeys: docbuild | "$(Agent.OS)"
      path: @cache@
  - bash: |
      @install@
    displayName: Install docbuild
  - bash: |
      @fetch@
    displayName: Fetch compatibility data
  - bash: docbuild check "$DOCS"
    displayName: Check
  - bash: docbuild publish docbuild-site "$DOCS"
    displayName: Build
    condition: and(succeeded(), eq(variables.DEPLOYS, 'true'))
  - task: AzureStaticWebApp@0
    condition: and(succeeded(), eq(variables.DEPLOYS, 'true'))
    inputs:
      app_location: docbuild-site
      output_location: ""
      skip_app_build: true
      azure_static_web_apps_api_token: $(AZURE_STATIC_WEB_APPS_API_TOKEN)
