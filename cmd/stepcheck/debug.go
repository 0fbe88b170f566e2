package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
)

type debugCommand struct {
	spec      specFlags
	suite, at string
	finding   string
	search    witnessFlags
	program   engine.Program
	options   engine.DebugOptions
}

func newDebugCommand() *cobra.Command {
	c := &debugCommand{}
	cmd := &cobra.Command{
		Use:   "debug FILE.js | --witness FINDING",
		Short: "Step through a program and the specification side by side, in a browser",
		Long: "Serve a page with a program on one side and the specification's running algorithm on the other, until interrupted. " +
			"Its address is the first line of standard output. A test in Test262's format is loaded with its harness.",
		Args: usage(0, 1),
		RunE: c.run,
	}
	c.spec.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.options.Listen, "listen", "", "the `HOST:PORT` to listen at, on loopback (default: a free port of 127.0.0.1)")
	flags.StringVar(&c.at, "at", "", "open at the step on `FILE:LINE` of the specification: where it goes wrong, or else first runs")
	flags.StringVar(&c.finding, "witness", "", "debug a program that makes a `FINDING` happen: its fingerprint, or its FILE:LINE")
	c.search.registerLimit(cmd)
	flags.StringVar(&c.suite, "test262", "",
		"run it as a test of this `SUITE`, a directory or owner/repo@ref (default for a test: the suite around it, or "+defaultSuite+")")
	flags.BoolVar(&c.program.Module, "module", false, "run it as a module, as a name that ends in .mjs does too")
	flags.BoolVar(&c.program.CheckTypes, "check-types", false, checkTypesHelp)
	flags.Int64Var(&c.program.MaxSteps, "max-steps", 0, maxStepsHelp)
	cmd.MarkFlagsMutuallyExclusive("witness", "at")
	cmd.MarkFlagsMutuallyExclusive("witness", "module")
	return cmd
}

func (c *debugCommand) run(cmd *cobra.Command, args []string) error {
	c.search.wanted = c.finding != ""
	if err := c.search.validate(cmd); err != nil {
		return err
	}
	var spec *extract.Spec
	var err error
	switch {
	case c.search.wanted == (len(args) == 1):
		return fmt.Errorf("usage: %s", cmd.UseLine())
	case c.search.wanted:
		spec, err = c.openWitness(cmd)
	default:
		spec, err = c.openProgram(cmd, args[0])
	}
	if err != nil {
		return err
	}
	c.options.Ready = func(url string) error {
		_, err := fmt.Fprintln(cmd.OutOrStdout(), url)
		fmt.Fprintln(progress(cmd), "Open that address in a browser. Ctrl-C stops the debugger.")
		return err
	}
	return engine.Debug(cmd.Context(), spec, c.program, c.options)
}

func (c *debugCommand) openProgram(cmd *cobra.Command, file string) (*extract.Spec, error) {
	if err := c.find(cmd, file); err != nil {
		return nil, err
	}
	if c.options.Suite != nil && cmd.Flags().Changed("module") {
		return nil, errors.New("--module does not apply to a test, whose own flags say whether it is one")
	}
	spec, dir, err := c.spec.load(cmd)
	if err == nil && c.at != "" {
		c.options.At, err = stepPlace(c.at, dir)
	}
	return spec, err
}

// find opens the program and, if it is a test, its suite. Both stay open for as long as the process lasts.
func (c *debugCommand) find(cmd *cobra.Command, file string) (err error) {
	if c.suite != "" {
		c.program.Path = file
		c.options.Suite, err = openSuite(cmd, c.suite)
		return err
	}
	root, name, err := library.OpenPath(file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: %w; for a test of a suite, pass --test262 SUITE", file, err)
	case err != nil:
		return fmt.Errorf("%s: %w", file, err)
	case name == "":
		return fmt.Errorf("%s is a directory, not a program", file)
	case !hasFrontMatter(root, name):
		c.program.Files, c.program.Path = root.FS(), name
		c.program.Module = c.program.Module || path.Ext(name) == ".mjs"
		return nil
	}
	defer root.Close()
	c.suite, c.program.Path = suiteAround(filepath.Join(root.Name(), name))
	c.options.Suite, err = openSuite(cmd, c.suite)
	return err
}

// hasFrontMatter reports whether a file starts as a test does: with a line that opens its metadata.
func hasFrontMatter(root *os.Root, name string) bool {
	file, err := root.Open(name)
	if err != nil {
		return false // the engine says why
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 8<<10))
	return bytes.HasPrefix(start, []byte("/*---")) || bytes.Contains(start, []byte("\n/*---"))
}

// suiteAround returns the nearest directory above a test that has a harness, or else the usual suite, and the test's name for it.
func suiteAround(file string) (suite, name string) {
	if whole, err := filepath.Abs(file); err == nil {
		file = whole
	}
	for dir := filepath.Dir(file); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "harness", "assert.js")); err != nil {
			continue
		}
		if within, err := filepath.Rel(filepath.Join(dir, "test"), file); err == nil && filepath.IsLocal(within) {
			return dir, within
		}
		return dir, file
	}
	return defaultSuite, file
}

// stepPlace reads FILE:LINE as reports print it: perhaps with a column, and with the specification's directory before the file.
func stepPlace(text, dir string) (engine.Event, error) {
	file, line, ok := cutNumber(text)
	if !ok {
		return engine.Event{}, fmt.Errorf("%q is not FILE:LINE, such as spec.html:120", text)
	}
	if before, number, hasColumn := cutNumber(file); hasColumn {
		file, line = before, number
	}
	return engine.Event{File: strings.TrimPrefix(path.Clean(filepath.ToSlash(file)), path.Clean(dir)+"/"), Line: line}, nil
}

// cutNumber cuts a text at its last colon, if a positive number follows that.
func cutNumber(text string) (before string, number int, ok bool) {
	colon := strings.LastIndexByte(text, ':')
	number, err := strconv.Atoi(text[colon+1:])
	return text[:max(colon, 0)], number, colon > 0 && err == nil && number > 0
}
