package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/config"
)

// output holds the flags that say how to print a report.
type output struct {
	format formatFlag
	notes  bool
}

func (o *output) register(cmd *cobra.Command) {
	o.format = formatFlag(report.Text)
	cmd.Flags().Var(&o.format, "format", "text, json, sarif, github or markdown")
	cmd.Flags().BoolVar(&o.notes, "notes", false, "also show what is only unproved, and the wording that was not checked")
}

// finish prints a report to which cfg has been applied, and returns errFindings if it fails the check.
func (o *output) finish(cmd *cobra.Command, cfg *config.Config, r *analysis.Report, opts report.Options) error {
	opts.Notes, opts.Version = o.notes, version()
	opts.Color = isTerminal(cmd.OutOrStdout()) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	if err := report.Write(cmd.OutOrStdout(), report.Format(o.format), r, opts); err != nil {
		return err
	}
	if cfg.Fails(r) {
		return errFindings
	}
	return nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A formatFlag refuses an unknown format before any work is done.
type formatFlag report.Format

func (f *formatFlag) String() string { return string(*f) }
func (f *formatFlag) Type() string   { return "FORMAT" }

func (f *formatFlag) Set(name string) error {
	format, err := report.ParseFormat(name)
	*f = formatFlag(format)
	return err
}
