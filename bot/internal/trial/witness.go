package trial

import (
	"archive/zip"
	"context"
	"fmt"
	"io/fs"
	"time"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A Search asks for witnesses on the head, in place of a run of the suite. Its Request needs no suite, and no base.
type Search struct {
	Suspects []outcome.Suspect
	Limit    time.Duration
}

func (r Request) search(ctx context.Context, base, head *extract.Spec) (Reply, error) {
	opts := engine.WitnessOptions{Base: base, Limit: r.Search.Limit}
	if r.Suite != "" {
		suite, err := zip.OpenReader(r.Suite)
		if err != nil {
			return Reply{}, err
		}
		defer suite.Close()
		if _, err := fs.Stat(suite, "harness"); err == nil { // if it is no suite, the check run of behaviour says so
			opts.Suite = suite
		}
	}
	witnesses, err := engine.Witnesses(ctx, head, r.Search.Suspects, opts)
	for fingerprint, w := range witnesses {
		w.Message, w.Step = fmt.Sprintf("%.*s", maxMessage, w.Message), fmt.Sprintf("%.*s", maxMessage, w.Step)
		witnesses[fingerprint] = w
	}
	return Reply{Witnesses: witnesses}, err
}
