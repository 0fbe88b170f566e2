package bot

import (
	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A WitnessFinder returns what engine.Witnesses does for the head of a change. The base is nil if it has no algorithms.
type WitnessFinder func(cfg *config.Config, head, base *extract.Spec, suspects []outcome.Suspect) (map[string]analysis.Witness, error)

// addWitnesses gives the findings of a judgement their witnesses, if those are wanted.
func (opts *PullOptions) addWitnesses(j *judge.Judgement) error {
	if opts.Witnesses == nil || j.Result.Untouched {
		return nil
	}
	base, head := j.Result.Versions()
	found, err := opts.Witnesses(j.Config, head, base, j.Suspects(nil))
	if err != nil {
		return err
	}
	j.AddWitnesses(found)
	j.Subject.Searched = j.Result.Runs
	return nil
}
