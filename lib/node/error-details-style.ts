export const ERROR_DETAILS_STYLE = `
:root { color-scheme: light dark; --text: #1f2430; --quiet: #626b7c; --page: #fff; --panel: #f5f6f8; --rule: #dfe2e8; --alarm: #b4232c; --wash: #fdeceb }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6e8ee; --quiet: #9aa3b5; --page: #14161c; --panel: #1d2029; --rule: #303543; --alarm: #ff8f8a; --wash: #3a1f23 }
}
* { box-sizing: border-box }
body { margin: 0; font: 1rem/1.5 system-ui, sans-serif; color: var(--text); background: var(--page); overflow-wrap: anywhere }
header, section, footer { padding: 0 max(1rem, 50% - 30rem); margin-bottom: 1.75rem }
header { padding-block: 2rem 1.5rem; background: var(--wash); border-top: 4px solid var(--alarm) }
h1 { margin: .25rem 0 .75rem; font-size: 1.6rem; line-height: 1.25 }
h2 { margin: 0 0 .5rem; font-size: .8rem; letter-spacing: .05em; text-transform: uppercase; color: var(--quiet) }
h3 { margin: 0 0 .75rem; font-size: 1.15rem }
p { margin: 0 }
.status { color: var(--alarm); font-weight: 600 }
.fact { display: inline-block; margin-right: 1.5rem }
.fact, .quiet, footer, summary, li span, em { color: var(--quiet) }
.fact, footer, summary { font-size: .875rem }
pre, code, figcaption, ol, table { font: .8125rem/1.7 ui-monospace, Menlo, Consolas, monospace }
.more { margin: 0 0 .75rem; white-space: pre-wrap }
figure { margin: 0 0 1rem; border: 1px solid var(--rule); border-radius: .5rem; overflow: hidden }
figcaption { padding: .5rem 1rem; font-weight: 600; background: var(--panel); border-bottom: 1px solid var(--rule) }
figure pre { margin: 0; padding: .5rem 0; white-space: pre-wrap }
figure div { padding: 0 1rem 0 4rem; text-indent: -4rem }
figure small { display: inline-block; width: 4rem; padding-right: 1rem; text-indent: 0; text-align: right; font: inherit; color: var(--quiet); user-select: none }
.failing { background: var(--wash); box-shadow: inset 3px 0 var(--alarm) }
.failing small { color: var(--alarm); font-weight: 700 }
ol { margin: 0 0 .5rem; padding: 0; list-style: none }
li b { font-weight: 600 }
summary { cursor: pointer }
code { padding: .15rem .45rem; background: var(--panel); border: 1px solid var(--rule); border-radius: .3rem; display: inline-block; line-height: 1.4 }
table { width: 100%; border-collapse: collapse }
th, td { padding: .25rem 1rem .25rem 0; border-top: 1px solid var(--rule); text-align: left; vertical-align: top }
th { width: 30%; font-weight: 600 }
`;
