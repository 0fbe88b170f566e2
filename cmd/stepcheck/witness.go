package main

import (
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/heap"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

const (
	witnessSecondsFlag = "witness-seconds"
	maxWitnessSeconds  = 24 * 60 * 60
)

// witnessFlags holds the flags that have programs looked for, which make findings happen.
type witnessFlags struct {
	wanted  bool
	seconds int
}

func (w *witnessFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&w.wanted, "witness", false, "look for a program that makes each finding happen")
	w.registerLimit(cmd)
}

func (w *witnessFlags) registerLimit(cmd *cobra.Command) {
	cmd.Flags().IntVar(&w.seconds, witnessSecondsFlag, int(engine.DefaultWitnessLimit/time.Second),
		"with --witness, stop looking after `N` seconds")
}

// validate refuses a limit that is none, or that would have no effect.
func (w *witnessFlags) validate(cmd *cobra.Command) error {
	switch {
	case !w.wanted && cmd.Flags().Changed(witnessSecondsFlag):
		return errors.New("--witness-seconds needs --witness")
	case w.seconds < 1 || w.seconds > maxWitnessSeconds:
		return fmt.Errorf("--witness-seconds takes a number from 1 to %d, not %d", maxWitnessSeconds, w.seconds)
	default:
		return nil
	}
}

// apply returns a report under its configuration, with witnesses if they are wanted.
func (w *witnessFlags) apply(cmd *cobra.Command, cfg *config.Config, c checked, notes bool) (*analysis.Report, error) {
	configured := cfg.Apply(c.report)
	if !w.wanted {
		return configured, nil
	}
	found, err := w.find(cmd, cfg, c.head, c.base, configured.Suspects(notes))
	if err != nil {
		return nil, err
	}
	if len(found) > 0 {
		fmt.Fprintln(progress(cmd), "To step through one: stepcheck debug --witness FILE:LINE")
	}
	return cfg.Apply(c.report.Witnessed(found)), nil
}

// finder returns nil unless witnesses are wanted.
func (w *witnessFlags) finder(cmd *cobra.Command) bot.WitnessFinder {
	if !w.wanted {
		return nil
	}
	return func(cfg *config.Config, head, base *extract.Spec, suspects []outcome.Suspect) (map[string]analysis.Witness, error) {
		return w.find(cmd, cfg, head, base, suspects)
	}
}

// find returns witnesses by fingerprint. A specification that cannot run has none, and its findings stand as they are.
func (w *witnessFlags) find(
	cmd *cobra.Command, cfg *config.Config, head, base *extract.Spec, suspects []outcome.Suspect,
) (map[string]analysis.Witness, error) {
	if err := engine.CanRun(head); err != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), report.Plain("No witness was looked for: "+err.Error()+"."))
		return nil, nil
	}
	if len(suspects) == 0 {
		return nil, nil
	}
	heap.ForPrograms()
	suite, err := suiteAtHand(cmd, cfg)
	if err != nil {
		return nil, err
	}
	opts := engine.WitnessOptions{Base: base, Suite: suite, Limit: time.Duration(w.seconds) * time.Second}
	searched := 0
	opts.Progress = func(found, total int) {
		if searched = total; found == 0 && total > 0 {
			fmt.Fprintf(progress(cmd), "Looking for witnesses, for at most %d s.\n", w.seconds)
		}
	}
	found, err := engine.Witnesses(cmd.Context(), head, suspects, opts)
	if err == nil {
		fmt.Fprintln(progress(cmd), searchSummary(len(found), searched))
	}
	return found, err
}

func searchSummary(found, searched int) string {
	switch {
	case searched == 0:
		return "No finding is of a kind that a program can show."
	case found == searched:
		return fmt.Sprintf("Witnesses: %d of %d.", found, searched)
	default:
		return fmt.Sprintf("Witnesses: %d of %d. That none was found proves nothing.", found, searched)
	}
}

// suiteAtHand opens the suite of --test262, or else the configured one. The search does without if there is none.
func suiteAtHand(cmd *cobra.Command, cfg *config.Config) (fs.FS, error) {
	if named, _ := cmd.Flags().GetString("test262"); named != "" { // a command need not have the flag
		return openSuite(cmd, named)
	}
	configured := cfg.Behaviour.Suite
	if configured == (config.Library{}) {
		return nil, nil
	}
	suite, _, err := newResolver(cmd).FetchSuite(cmd.Context(), librarySite(false), configured)
	if err != nil {
		fmt.Fprintln(progress(cmd), report.Plain(err.Error()+"; the search for witnesses goes on without its tests"))
		return nil, cmd.Context().Err()
	}
	return suite, nil
}
