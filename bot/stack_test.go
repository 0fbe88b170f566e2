package bot

import "testing"

func TestStackedProposal(t *testing.T) {
	stacked := func(step string) files {
		f := proposal(measures, step)
		return with(f, "spec/index.html", f["spec/index.html"]+`<p>This builds on <a href="https://tc39.es/proposal-scales/">Scales</a>.</p>`)
	}
	w := started(t, stacked(measures))
	w.gh.NewRepo("tc39/ecma262", library("_size_: an integer"))
	scales := w.gh.NewRepo("tc39/proposal-scales", spec(operation("Tare", "_size_: an integer", "Return 1.")))
	pull := w.open(stacked("Return Tare(_count_, 2)."))
	w.says(w.concludes(pull.Head(), "failure").Summary, "tc39/proposal-scales@"+scales.Tip("main")[:7])
	w.says(w.comments(pull, 1)[0].Body, "**arity**")
}
