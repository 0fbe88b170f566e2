package main

import (
	"fmt"
	"slices"
	"testing/fstest"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
)

// openWitness checks the specification, and makes the witness of the finding that is asked for the program.
func (c *debugCommand) openWitness(cmd *cobra.Command) (*extract.Spec, error) {
	var args []string
	if c.spec.path != "" {
		args = []string{c.spec.path}
	}
	in, spec, err := loadArgument(cmd, args, &c.spec.libraries)
	if err != nil {
		return nil, err
	}
	if err := engine.CanRun(spec); err != nil {
		return nil, err
	}
	result, err := analysis.Check(cmd.Context(), spec, analysis.Options{})
	if err != nil {
		return nil, err
	}
	asked := *result.Report()
	asked.Findings = slices.DeleteFunc(slices.Clone(asked.Findings), func(f analysis.Finding) bool {
		return !namesFinding(c.finding, f, in.shownDir())
	})
	if len(asked.Findings) == 0 {
		return nil, fmt.Errorf("there is no finding %s; --witness takes a fingerprint, or FILE:LINE as check prints it", c.finding)
	}
	found, err := c.search.find(cmd, in.config, spec, nil, asked.Suspects(true))
	if err != nil {
		return nil, err
	}
	for _, f := range asked.Findings {
		if w, ok := found[f.Fingerprint]; ok {
			c.useWitness(w)
			return spec, nil
		}
	}
	return nil, fmt.Errorf("no witness of %s was found, so there is no program to debug", c.finding)
}

func (c *debugCommand) useWitness(w analysis.Witness) {
	name := "witness.js"
	if w.Module {
		name = "witness.mjs"
	}
	c.program.Files, c.program.Path = fstest.MapFS{name: {Data: []byte(w.Source)}}, name
	c.program.Module, c.program.CheckTypes = w.Module, true
	c.options.At = engine.Event{Library: w.Library, File: w.File, Line: w.Line}
}

// namesFinding reports whether a text is the fingerprint or the place of one of a finding's steps.
func namesFinding(text string, f analysis.Finding, dir string) bool {
	at, _ := stepPlace(text, dir)
	names := func(fingerprint, file string, line int) bool {
		return text == fingerprint || at.File == file && at.Line == line
	}
	return names(f.Fingerprint, f.File, f.Line) ||
		slices.ContainsFunc(f.Related, func(r analysis.Related) bool { return names(r.Fingerprint, r.File, r.Line) })
}
