package suite

import (
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// evidence names, for a feature that Test262 has had since 2024, something
// that only a specification with the feature has: a built-in object, an
// operation or a nonterminal. A feature named for a built-in object needs no entry.
var evidence = map[string]string{
	"await-dictionary":                   "Promise.allKeyed",
	"decorators":                         "DecoratorList",
	"error-stack-accessor":               "get Error.prototype.stack",
	"explicit-resource-management":       "DisposableStack",
	"export-defer":                       "OptionalIndirectExportEntries",
	"immutable-arraybuffer":              "ArrayBuffer.prototype.transferToImmutable",
	"import-attributes":                  "WithClause",
	"import-bytes":                       "CreateBytesModule",
	"import-defer":                       "GatherAsynchronousTransitiveDependencies",
	"import-text":                        "CreateTextModule",
	"iterator-helpers":                   "Iterator.prototype.map",
	"iterator-sequencing":                "Iterator.concat",
	"joint-iteration":                    "Iterator.zip",
	"json-modules":                       "ParseJSONModule",
	"json-parse-with-source":             "JSON.rawJSON",
	"legacy-regexp":                      "UpdateLegacyRegExpStaticProperties",
	"promise-try":                        "Promise.try",
	"regexp-duplicate-named-groups":      "MightBothParticipate",
	"regexp-modifiers":                   "RegularExpressionModifiers",
	"set-methods":                        "Set.prototype.union",
	"source-phase-imports":               "AbstractModuleSource",
	"source-phase-imports-module-source": "AbstractModuleSource",
	"uint8array-base64":                  "Uint8Array.fromBase64",
	"upsert":                             "Map.prototype.getOrInsert",
}

// tooLong lists the generated tests that each match a String of a million code points.
var tooLong = []string{"built-ins/RegExp/property-escapes/generated/", "built-ins/RegExp/CharacterClassEscapes/"}

// A Filter says which tests a specification can be expected to pass.
type Filter struct {
	prog     *ir.Program
	proposed map[string]bool // as the suite lists them
	assumed  []string
}

// Filter returns the filter of a specification, which is also taken to have some features.
func (s *Suite) Filter(prog *ir.Program, assumed []string) *Filter {
	f := &Filter{prog: prog, proposed: map[string]bool{}, assumed: assumed}
	list, _ := fs.ReadFile(s.tree, "features.txt") // without it, no feature is only proposed
	proposals, _, _ := strings.Cut(string(list), "## Standard")
	for line := range strings.Lines(proposals) {
		name, _, _ := strings.Cut(line, "#")
		f.proposed[strings.TrimSpace(name)] = true
	}
	return f
}

// Excludes returns the reason to skip a test, or "".
func (f *Filter) Excludes(t Test, meta Metadata) string {
	if t.Named {
		return ""
	}
	for _, feature := range meta.Features {
		if !f.has(feature) {
			return fmt.Sprintf("the specification does not have the feature %s", feature)
		}
	}
	if strings.Contains("/"+t.Path, "/intl402/") {
		return "it needs the locale data of ECMA-402"
	}
	if slices.ContainsFunc(tooLong, func(dir string) bool { return strings.HasPrefix(t.Path, dir) }) {
		return "it matches a String of a million code points"
	}
	return ""
}

func (f *Filter) has(feature string) bool {
	if slices.Contains(f.assumed, feature) {
		return true
	}
	if name, known := evidence[feature]; known {
		return f.defines(name)
	}
	if f.proposed[feature] || f.namesBuiltin(feature) {
		return f.defines(feature)
	}
	return true
}

// namesBuiltin tells "Float16Array" and "Error.isError" from "let" and "IsHTMLDDA".
func (f *Filter) namesBuiltin(feature string) bool {
	owner, key, dotted := strings.Cut(feature, ".")
	if !dotted {
		return strings.HasSuffix(feature, "Array")
	}
	return f.defines(owner) && !strings.ContainsAny(key, ".-") && owner != "Symbol"
}

func (f *Filter) defines(name string) bool {
	return f.prog.Intrinsics().Lookup(name) != nil || f.prog.Operations[name] != nil || f.prog.Directed[name] != nil ||
		f.prog.Grammar.ByName[name] != nil
}

// Features returns the proposed and recent features that the specification has.
func (f *Filter) Features() []string {
	features := slices.AppendSeq(slices.Collect(maps.Keys(evidence)), maps.Keys(f.proposed))
	slices.Sort(features)
	return slices.DeleteFunc(features, func(feature string) bool { return !f.has(feature) })
}

// HasMoreThan reports whether the specification has a proposed or recent feature that another lacks.
func (f *Filter) HasMoreThan(other *Filter) bool {
	return slices.ContainsFunc(f.Features(), func(feature string) bool { return !other.has(feature) })
}
