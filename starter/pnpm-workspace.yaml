# pnpm refuses to install a package that has an install script until it is told whether to run it. These work without.
allowBuilds:
  esbuild: false
  sharp: false
  workerd: false
