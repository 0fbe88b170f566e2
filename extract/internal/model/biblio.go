package model

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Biblio is ecmarkup's index of another specification, which gives the names
// of its operations and may give their signatures.
type Biblio struct {
	File      *source.File
	Locations []string // the addresses of the specifications that it indexes
	entries   []biblioEntry
}

type biblioIndex struct {
	Location string        `json:"location"`
	Entries  []biblioEntry `json:"entries"`
}

type biblioEntry struct {
	Type      string `json:"type"`
	Name      string `json:"aoid"`
	Kind      string `json:"kind"`
	Signature *struct {
		Required []biblioParam `json:"parameters"`
		Optional []biblioParam `json:"optionalParameters"`
		Result   *biblioType   `json:"return"`
	} `json:"signature"`
}

type biblioParam struct {
	Name string      `json:"name"`
	Type *biblioType `json:"type"`
}

type biblioType struct {
	Kind       string        `json:"kind"`
	Words      string        `json:"type"`
	Types      []*biblioType `json:"types"`
	Elements   *biblioType   `json:"elements"`
	Completion string        `json:"completionType"`
	Value      *biblioType   `json:"typeOfValueIfNormal"`
}

// ParseBiblio reads a biblio: one index, a list of them, or lists of entries by location.
func ParseBiblio(f *source.File) (*Biblio, error) {
	data := []byte(strings.TrimSpace(f.Text))
	indexes := []biblioIndex{{}}
	var err error
	if len(data) > 0 && data[0] == '[' {
		err = json.Unmarshal(data, &indexes)
	} else if err = json.Unmarshal(data, &indexes[0]); err == nil && indexes[0].Entries == nil {
		var byLocation map[string][]biblioEntry
		if json.Unmarshal(data, &byLocation) == nil {
			for _, location := range slices.Sorted(maps.Keys(byLocation)) {
				indexes = append(indexes, biblioIndex{location, byLocation[location]})
			}
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: not a biblio that ecmarkup writes: %w", f.Name, err)
	}
	b := &Biblio{File: f}
	for _, index := range indexes {
		b.Locations = append(b.Locations, index.Location)
		for _, e := range index.Entries {
			if e.Type == "op" && e.Name != "" {
				b.entries = append(b.entries, e)
			}
		}
	}
	return b, nil
}

// IsOfStandard reports whether the biblio indexes ECMA-262 or ECMA-402.
func (b *Biblio) IsOfStandard() bool {
	return slices.ContainsFunc(b.Locations, func(l string) bool { return containsAny(l, "ecma262", "ecma402", "ecma-262", "ecma-402") })
}

// readBiblios adds a signature for each operation that has no source. The biblio
// of a proposal also has the last word on what that proposal changes in a standard.
func (l *linker) readBiblios() {
	p := l.prog
	var added []*ir.Func
	for _, u := range l.units {
		for _, b := range u.Biblios {
			amends := !b.IsOfStandard()
			for _, e := range b.entries {
				known := p.Operations[e.Name]
				if p.Directed[e.Name] != nil || p.Methods[e.Name] != nil || known != nil && !(amends && l.isOfStandard(known)) {
					continue
				}
				switch fn := l.biblioFunc(b, e); {
				case known != nil && (e.Signature == nil || !changes(fn, known)):
				case e.Kind == "syntax-directed operation":
					fn.Kind = ir.DirectedCase
					p.Directed[e.Name] = &ir.Directed{Name: e.Name, Header: fn, Default: fn}
				default:
					p.Operations[e.Name], added = fn, append(added, fn)
				}
			}
		}
	}
	p.Funcs = slices.Concat(added, slices.DeleteFunc(p.Funcs, func(fn *ir.Func) bool {
		return fn.Kind == ir.Operation && p.Operations[fn.Name].Basis == ir.Indexed
	}))
}

// isOfStandard reports whether an algorithm comes from the source of a library that is no proposal.
func (l *linker) isOfStandard(fn *ir.Func) bool {
	return slices.ContainsFunc(l.units, func(u *unit) bool {
		return u.library && !u.Proposal && slices.Contains(u.Tree.Files, fn.Header.File)
	})
}

// changes reports whether a signature takes other arguments than an algorithm does, or has another result.
func changes(fn, known *ir.Func) bool {
	differs := func(t, old *ir.Type) bool { return t != nil && old != nil && alternatives(t) != alternatives(old) }
	return differs(fn.Result, known.Result) || !slices.EqualFunc(fn.Params, known.Params, func(p, old ir.Param) bool {
		return p.Optional == old.Optional && !differs(p.Type, old.Type)
	})
}

// alternatives spells a type as far as a biblio does, which lumps abrupt completions together.
func alternatives(t *ir.Type) string {
	var parts []string
	switch t.Kind {
	case ir.Union:
		for _, arg := range t.Args {
			parts = append(parts, strings.Split(alternatives(arg), " | ")...)
		}
	case ir.ReturnCompletion, ir.BreakCompletion, ir.ContinueCompletion:
		return (&ir.Type{Kind: ir.ThrowCompletion}).String()
	default:
		return t.String()
	}
	slices.Sort(parts)
	return strings.Join(slices.Compact(parts), " | ")
}

func (l *linker) biblioFunc(b *Biblio, e biblioEntry) *ir.Func {
	at := int32(max(strings.Index(b.File.Text, `"`+e.Name+`"`), 0))
	place := source.Span{File: b.File, Start: at, End: at}
	fn := &ir.Func{Name: e.Name, Title: e.Name, Basis: ir.Indexed, Library: true, Header: place}
	fn.Clause = &ir.Clause{Title: e.Name, Span: place}
	if e.Signature == nil {
		fn.Params = anyArguments()
		return fn
	}
	for i, params := range [][]biblioParam{e.Signature.Required, e.Signature.Optional} {
		for _, p := range params {
			t := restingOn(ir.Indexed, l.biblioType(p.Type, place))
			fn.Params = append(fn.Params, ir.Param{Name: strings.Trim(p.Name, "_"), Type: t, Optional: i > 0, Span: place})
		}
	}
	fn.Result, fn.ResultSpan = restingOn(ir.Indexed, l.biblioType(e.Signature.Result, place)), place
	return fn
}

// biblioType converts a type, and places all of it at its entry.
func (l *linker) biblioType(b *biblioType, place source.Span) *ir.Type {
	if b == nil {
		return nil
	}
	t := &ir.Type{Span: place}
	convert := func(parts ...*biblioType) (args []*ir.Type) {
		for _, part := range parts {
			if part != nil {
				args = append(args, l.biblioType(part, place))
			}
		}
		return args
	}
	switch b.Kind {
	case "opaque":
		if stated := l.statedType(plainPassage(b.Words)); stated != nil {
			return placed(stated, place)
		}
	case "unused":
		t.Kind, t.Name = ir.Enum, "unused"
	case "union":
		t.Kind, t.Args = ir.Union, convert(b.Types...)
	case "list":
		t.Kind, t.Args = ir.ListType, convert(b.Elements)
	case "record":
		t.Kind, t.Loose = ir.RecordType, true
	case "completion":
		t.Kind = ir.Union
		if b.Completion != "abrupt" {
			t.Args = append(t.Args, &ir.Type{Kind: ir.NormalCompletion, Args: convert(b.Value)})
		}
		if b.Completion != "normal" {
			t.Args = append(t.Args, &ir.Type{Kind: ir.ThrowCompletion})
		}
	}
	return t
}

// placed copies a type, with every part of it at one place.
func placed(t *ir.Type, place source.Span) *ir.Type {
	moved := *t
	moved.Span, moved.Args = place, nil
	for _, arg := range t.Args {
		moved.Args = append(moved.Args, placed(arg, place))
	}
	return &moved
}
