version: "2"

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - intrange
    - nolintlint
    - unconvert
    - usetesting
    - wastedassign
  settings:
    depguard: # the rules of docs/architecture.md
      rules:
        bottom:
          files: ["${base-path}/syntax/**", "${base-path}/values/**", "!$test"]
          deny:
            - {pkg: "denote/denote", desc: it is above}
            - {pkg: "denote/props", desc: it is above}
            - {pkg: "denote/cmd", desc: it is above}
        records:
          files: ["${base-path}/denote/evidence/**", "${base-path}/denote/style/**", "!$test"]
          deny:
            - {pkg: "denote/denote$", desc: it is above}
            - {pkg: "denote/denote/internal", desc: it is above}
        library-core:
          files: ["${base-path}/denote/internal/lib/*.go", "!$test"]
          deny:
            - {pkg: "denote/denote/internal/lib/", desc: it is above}
        lua-apart:
          files: ["${base-path}/denote/internal/lib/**", "${base-path}/denote/bigstep/**", "${base-path}/denote/inspect/**", "!$test"]
          deny:
            - {pkg: "denote/denote/internal/cps", desc: the library and the reference do not know the engine}
        engine:
          files: ["${base-path}/denote/internal/cps/**", "!$test"]
          deny:
            - {pkg: "denote/denote/bigstep", desc: the engine knows only the core of the library}
            - {pkg: "denote/denote/internal/lib/", desc: the engine knows only the core of the library}
        machine:
          files: ["${base-path}/denote/internal/cps/machine/**", "!$test"]
          deny:
            - {pkg: "denote/denote/internal/cps/equations", desc: it is above}
            - {pkg: "denote/denote/internal/cps/fast", desc: it is above}
            - {pkg: "denote/denote/internal/cps/compile", desc: it is above}
        equations:
          files: ["${base-path}/denote/internal/cps/equations/**", "!$test"]
          deny:
            - {pkg: "denote/denote/internal/cps/fast", desc: it is above}
            - {pkg: "denote/denote/internal/cps/compile", desc: it is above}
        fast:
          files: ["${base-path}/denote/internal/cps/fast/**", "!$test"]
          deny:
            - {pkg: "denote/denote/internal/cps/compile", desc: it is above}
        styles:
          files: ["${base-path}/denote/{while,tiny,rho}/internal/{core,bigstep,smallstep,machine,direct,cps}/**", "!$test"]
          deny:
            - {pkg: "denote/denote/while/internal/bigstep", desc: a style stands alone}
            - {pkg: "denote/denote/while/internal/smallstep", desc: a style stands alone}
            - {pkg: "denote/denote/while/internal/machine", desc: a style stands alone}
            - {pkg: "denote/denote/while/internal/direct", desc: a style stands alone}
            - {pkg: "denote/denote/while/internal/cps", desc: a style stands alone}
            - {pkg: "denote/denote/tiny/internal/bigstep", desc: a style stands alone}
            - {pkg: "denote/denote/tiny/internal/cps", desc: a style stands alone}
            - {pkg: "denote/denote/rho/internal/smallstep", desc: a style stands alone}
            - {pkg: "denote/denote/rho/internal/cps", desc: a style stands alone}
        semantics:
          files: ["${base-path}/denote/*/**", "!${base-path}/denote/language/**", "!$test"]
          deny:
            - {pkg: "denote/denote$", desc: it is above}
            - {pkg: "denote/denote/language", desc: it is above}
        denote:
          files: ["${base-path}/denote/**", "!$test"]
          deny:
            - {pkg: "denote/props", desc: it is above}
            - {pkg: "denote/cmd", desc: it is above}
        command:
          files: ["${base-path}/cmd/**", "${base-path}/props/*/**", "!$test"]
          deny:
            - {pkg: "denote/props$", desc: "use props/quick: rapid slows start-up"}
            - {pkg: "pgregory.net/rapid", desc: "use props/quick: rapid slows start-up"}
    errorlint:
      errorf: false # an error is wrapped only where callers may rely on its cause
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling # Close, Flush, Remove and printing

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
