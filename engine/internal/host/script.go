package host

import (
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

const maxFileBytes = 16 << 20

// ReadFile reads a script or a module, which is in UTF-8.
func ReadFile(tree fs.FS, name string) (string, error) {
	if info, err := fs.Stat(tree, name); err != nil {
		return "", err
	} else if !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not an ordinary file", name)
	}
	file, err := tree.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var text strings.Builder
	if _, err := io.CopyBuffer(&text, io.LimitReader(file, maxFileBytes+1), make([]byte, 4096)); err != nil {
		return "", err
	}
	if text.Len() > maxFileBytes {
		return "", fmt.Errorf("%s is larger than %d MiB", name, maxFileBytes>>20)
	}
	return text.String(), nil
}

// runScripts runs the scripts that prepare for a program.
func (h *Host) runScripts(scripts []*Source) Ending {
	for _, s := range scripts {
		if result := h.evaluateScript(s); result.IsAbrupt() {
			end := h.threw(result)
			end.Message = "in " + s.Name + ": " + end.Message
			return end
		}
	}
	return Ending{}
}

func (h *Host) runScript(s *Source) Ending {
	h.run.phase = Parse
	script := h.parseAs("ParseScript", s, h.currentRealm())
	if script.IsAbrupt() {
		return h.threw(script)
	}
	h.run.phase = Runtime
	result := h.m.Call("ScriptEvaluation", script)
	if result.IsAbrupt() {
		return h.threw(result)
	}
	h.run.final.Value = result.Unwrap()
	return h.runJobs()
}

// evaluateScript returns the completion of a script in the current realm.
func (h *Host) evaluateScript(s *Source) value {
	script := h.parseAs("ParseScript", s, h.currentRealm())
	if script.IsAbrupt() {
		return script
	}
	return h.m.Call("ScriptEvaluation", script)
}

// parseAs calls ParseScript or ParseModule. It returns the Record, or throws the first error.
func (h *Host) parseAs(operation string, s *Source, realm value) value {
	h.run.parsing = s
	result := h.m.Call(operation, interp.Text(s.Text), realm, interp.String(s.Name))
	h.run.parsing = nil
	if result.Kind() == interp.KindList {
		return h.m.Items(result)[0].Complete(interp.Throw)
	}
	return result
}

// parseText stands in for ParseText.
func (h *Host) parseText(args []value) value {
	file, goal := h.run.parsing, args[1].GrammarSymbol()
	h.run.parsing = nil
	if tree := h.trees[file]; tree != nil {
		return interp.Node(tree)
	}
	var name string
	if file != nil {
		name = file.Name
	}
	tree, failure := h.m.Parse(name, args[0].CodePoints(), goal)
	if failure != nil {
		return h.m.NewList(h.newError("SyntaxError", failure.Error()))
	}
	if file != nil && file == h.run.program.Main {
		h.run.final.Tree = tree
	}
	if file != nil && file.Shared && !h.opts.ExactCoverage {
		h.m.Keep(tree.Source)
		h.trees[file] = tree
	}
	return interp.Node(tree)
}
