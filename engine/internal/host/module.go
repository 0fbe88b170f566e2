package host

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// A moduleKey tells the modules of a run apart.
type moduleKey struct {
	realm      value
	path, kind string // the kind is the "type" attribute
}

// syntheticModules names the operation that makes a module of a file's text, by the "type" attribute.
var syntheticModules = map[string]string{"json": "ParseJSONModule", "text": "CreateTextModule"}

func (h *Host) runModule(s *Source) Ending {
	m, realm := h.m, h.currentRealm()
	h.run.phase = Parse
	module := h.parseAs("ParseModule", s, realm)
	if module.IsAbrupt() {
		return h.threw(module)
	}
	h.run.modules = map[moduleKey]value{{realm: realm, path: s.Name}: module}
	h.run.phase = Resolution
	if end := h.settle(m.CallMethod(module, "LoadRequestedModules")); end.Kind != Completed {
		return end
	}
	if linked := m.CallMethod(module, "Link"); linked.IsAbrupt() {
		return h.threw(linked)
	}
	h.run.phase, h.run.final.Module = Runtime, module
	return h.settle(m.CallMethod(module, "Evaluate"))
}

// settle runs the jobs, and returns the ending that a promise then stands for.
func (h *Host) settle(promise value) Ending {
	promise = promise.Unwrap()
	if h.run.phase == Runtime || h.stateOf(promise) == "pending" {
		if end := h.runJobs(); end.Kind != Completed {
			return end
		}
	}
	switch h.stateOf(promise) {
	case "rejected":
		return h.threw(h.m.Get(promise, "PromiseResult"))
	case "pending":
		return Ending{Kind: Undecided, Message: "the module awaits a promise that no job is left to settle"}
	}
	return Ending{}
}

func (h *Host) stateOf(promise value) string { return h.m.NameOf(h.m.Get(promise, "PromiseState")) }

// loadImportedModule stands in for HostLoadImportedModule.
func (h *Host) loadImportedModule(args []value) value {
	referrer, request, payload := args[0], args[1], args[len(args)-1]
	result := h.importedModule(referrer, request)
	if !result.IsAbrupt() {
		result = result.Complete(interp.Normal)
	}
	h.m.Call("FinishLoadingImportedModule", referrer, request, payload, result)
	return value{}
}

func (h *Host) importedModule(referrer, request value) value {
	m := h.m
	key, from := moduleKey{realm: m.Get(referrer, "Realm")}, h.run.program.Main.Name
	if !isPresent(key.realm) {
		key.realm = referrer
	} else if name := m.Get(referrer, "HostDefined"); name.Kind() == interp.KindString && len(name.Units()) > 0 {
		from = name.GoString()
	}
	specifier := request // before import attributes, a request is its specifier
	if request.Kind() == interp.KindRecord {
		specifier = m.Get(request, "Specifier")
		if attributes := m.Get(request, "Attributes"); isPresent(attributes) {
			for _, attribute := range m.Items(attributes) {
				key.kind = m.Get(attribute, "Value").GoString() // only "type" is supported
			}
		}
	}
	key.path = path.Join(path.Dir(from), specifier.GoString())
	if module, ok := h.run.modules[key]; ok {
		return module
	}
	text, err := h.readModule(specifier.GoString(), key)
	if err != nil {
		return h.throwTypeError(fmt.Sprintf("cannot import %q from %s: %v", specifier.GoString(), from, err))
	}
	var module value
	if key.kind == "" {
		module = h.parseAs("ParseModule", &Source{Name: key.path, Text: []rune(text)}, key.realm)
	} else {
		module = m.Call(syntheticModules[key.kind], interp.String(strings.TrimPrefix(text, "\ufeff")))
	}
	if h.run.modules == nil {
		h.run.modules = map[moduleKey]value{}
	}
	h.run.modules[key] = module
	return module
}

// readModule reads one of the program's own files.
func (h *Host) readModule(specifier string, key moduleKey) (string, error) {
	isScript := slices.Contains([]string{".js", ".mjs"}, path.Ext(key.path))
	switch {
	case !strings.HasPrefix(specifier, "./") && !strings.HasPrefix(specifier, "../"):
		return "", errors.New(`a specifier must start with "./" or "../"`)
	case h.run.program.Files == nil || !fs.ValidPath(key.path):
		return "", errors.New("it is outside the program's directory")
	case key.kind == "" && !isScript:
		return "", errors.New(`the name of a module ends in .js or .mjs, unless it has a "type" attribute`)
	case key.kind != "" && !h.has(syntheticModules[key.kind]):
		return "", fmt.Errorf("there are no modules of the type %q", key.kind)
	}
	text, err := ReadFile(h.run.program.Files, key.path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", errors.New("there is no such file")
	}
	return text, err
}
