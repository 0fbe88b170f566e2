package host

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/ucd"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A StandIn is Go code in the place of an algorithm that the text gives as prose, or leaves to the host.
type StandIn struct {
	Name string // of the operation or built-in function
	run  func(h *Host, args []value) value
}

const (
	timeZones       = "AvailableNamedTimeZoneIdentifiers"
	compareInLocale = "CompareInLocale" // the text has no name for it
)

// StandIns lists them all, and docs/engine.md gives the reason for each.
// A built-in function's is used only while its clause has no steps.
func StandIns() []StandIn {
	return []StandIn{
		{"ParseText", (*Host).parseText},
		{"EnumerateObjectProperties", calls("CreateForInIterator")},
		{"EscapeRegExpPattern", (*Host).escapePattern},

		{"HostEnqueuePromiseJob", (*Host).enqueueJob},
		{"HostEnqueueGenericJob", (*Host).enqueueJob},
		{"HostEnqueueTimeoutJob", (*Host).enqueueTimeout},
		{"HostLoadImportedModule", (*Host).loadImportedModule},
		{"HostPromiseRejectionTracker", (*Host).trackRejection},
		{"HostGetSupportedImportAttributes", func(h *Host, _ []value) value {
			return h.m.NewList(interp.String("type"))
		}},
		{"HostGetImportMetaProperties", func(h *Host, _ []value) value {
			return h.m.NewList()
		}},
		{"HostFinalizeImportMeta", returnsEnum("unused")},
		{"HostEnsureCanAddPrivateElement", returnsEnum("unused")},
		{"HostEnsureCanCompileStrings", returnsEnum("unused")},
		{"HostHasSourceTextAvailable", func(*Host, []value) value { return interp.True }},
		{"HostResizeArrayBuffer", returnsEnum("unhandled")},
		{"HostGrowSharedArrayBuffer", returnsEnum("unhandled")},

		{"AvailableCalendars", func(h *Host, _ []value) value {
			return h.m.NewList(interp.String("iso8601"))
		}},
		{"CanonicalizeUValue", (*Host).canonicalCalendar},
		{timeZones, (*Host).onlyUTC},

		{"Math.random", func(h *Host, _ []value) value {
			return interp.Number(float64(h.run.random.Uint64()>>11) / (1 << 53))
		}},
		{"Date.now", func(h *Host, _ []value) value {
			return interp.Number(float64(h.readClock() / 1e6))
		}},
		{"Date.parse", func(h *Host, args []value) value {
			return h.withText(func(text value) value { return interp.Number(parseDate(text.GoString())) })(args)
		}},
		{compareInLocale, (*Host).compareCanonically},
		{"Number.prototype.toLocaleString", invokes("%Number.prototype.toString%")},
		{"BigInt.prototype.toLocaleString", invokes("%BigInt.prototype.toString%")},
		{"Date.prototype.toLocaleString", invokes("%Date.prototype.toString%")},
		{"Date.prototype.toLocaleDateString", invokes("%Date.prototype.toDateString%")},
		{"Date.prototype.toLocaleTimeString", invokes("%Date.prototype.toTimeString%")},
	}
}

func standInNamed(name string) func(*Host, []value) value {
	for _, s := range StandIns() {
		if s.Name == name {
			return s.run
		}
	}
	return nil
}

// standIns returns those that replace operations.
func (h *Host) standIns() map[string]interp.StandIn {
	table := map[string]interp.StandIn{}
	for _, s := range StandIns() {
		if fn := h.spec.prog.Operations[s.Name]; fn != nil && h.spec.Replaces(fn) || s.Name == compareInLocale {
			table[s.Name] = func(_ *interp.Machine, args []value) value { return s.run(h, args) }
		}
	}
	return table
}

// Replaces reports whether a stand-in runs in the place of an algorithm's steps.
func (s *Spec) Replaces(fn *ir.Func) bool {
	if fn.Name == timeZones && !strings.Contains(fn.Source.Text(), "IANA") {
		return false
	}
	return fn.Kind == ir.Operation && standInNamed(fn.Name) != nil
}

// compareCanonically orders Strings by code point, and takes those that are canonically equivalent to be the same.
func (h *Host) compareCanonically(args []value) value {
	a, _ := ucd.Normalize(args[0].CodePoints(), "NFD")
	b, _ := ucd.Normalize(args[1].CodePoints(), "NFD")
	h.m.Spend(len(a) + len(b))
	return interp.Number(float64(slices.Compare(a, b)))
}

func (h *Host) canonicalCalendar(args []value) value {
	name := strings.ToLower(args[1].GoString())
	if name != "iso8601" {
		h.m.GiveUp("there is no locale data by which to canonicalize " + h.m.Describe(args[1]))
	}
	return interp.String(name)
}

func (h *Host) onlyUTC([]value) value {
	zone := h.m.NewRecord("Time Zone Identifier Record")
	h.m.Set(zone, "Identifier", interp.String("UTC"))
	h.m.Set(zone, "PrimaryIdentifier", interp.String("UTC"))
	return h.m.NewList(zone)
}

func calls(operation string) func(*Host, []value) value {
	return func(h *Host, args []value) value { return h.m.Call(operation, args...) }
}

// invokes calls an intrinsic with the same *this* value, and no arguments.
func invokes(intrinsic string) func(*Host, []value) value {
	return func(h *Host, _ []value) value {
		return h.m.Call("Call", h.m.Intrinsic(intrinsic), h.m.Invocation().This)
	}
}

func returnsEnum(name string) func(*Host, []value) value {
	return func(h *Host, _ []value) value { return h.m.Enum(name) }
}

// A Borrowing is a built-in function that prose defines as another, perhaps with some words changed.
type Borrowing struct {
	Name, From string
	words      *regexp.Regexp // all of its match is changed, or else its group "edited"
	instead    string
}

// Borrowings lists them all.
var Borrowings = []Borrowing{
	{ // Its own steps only prepare the two Strings.
		"String.prototype.localeCompare", "String.prototype.localeCompare",
		regexp.MustCompile(`Let (_\w+_) be \? ToString\(_\w+_\)\.\s+1\. (?P<edited>Let (_\w+_) be \? ToString\(_\w+_\)\.)\s*$`),
		"$edited Return " + compareInLocale + "($1, $3).",
	},
	{"String.prototype.toLocaleLowerCase", "String.prototype.toLowerCase", nil, ""},
	{"String.prototype.toLocaleUpperCase", "String.prototype.toLowerCase", regexp.MustCompile(`toLowercase`), "toUppercase"},
	{"String.prototype.toUpperCase", "String.prototype.toLowerCase", regexp.MustCompile(`toLowercase`), "toUppercase"},
	{
		"TypedArray.prototype.toLocaleString", "Array.prototype.toLocaleString",
		regexp.MustCompile(`\? LengthOfArrayLike\((_\w+_)\)`), "TypedArrayLength(? ValidateTypedArray($1, ~seq-cst~))",
	},
}

// borrowSteps returns the steps of each Borrowing whose source has the words to change.
func borrowSteps(intrinsics *ir.Intrinsics) map[string]*ir.Func {
	borrowed := map[string]*ir.Func{}
	for _, b := range Borrowings {
		from := intrinsics.Named[b.From]
		if from == nil || from.Function == nil || from.Function.Steps == nil {
			continue
		}
		steps := from.Function.Steps
		if to := intrinsics.Named[b.Name]; to != from && to != nil && to.Function != nil && to.Function.Steps != nil {
			continue // it has come to have steps of its own
		}
		if b.words == nil {
			borrowed[b.Name] = steps
			continue
		}
		text := steps.Source.Text()
		match := b.words.FindStringSubmatchIndex(text)
		if match == nil {
			continue
		}
		at := match[2*max(b.words.SubexpIndex("edited"), 0):]
		edit := &ir.Edit{
			Span: steps.Source.Slice(steps.Source.Start+int32(at[0]), steps.Source.Start+int32(at[1])),
			Text: string(b.words.ExpandString(nil, b.instead, text, match)),
		}
		borrowed[b.Name] = &ir.Func{
			Name: b.Name, Title: b.Name, Kind: steps.Kind, Clause: steps.Clause, Header: steps.Header, Params: steps.Params,
			Notation: steps.Notation, Source: steps.Source, Conventions: steps.Conventions,
			Compile: func(*ir.Edit) *ir.Body { return steps.Compile(edit) },
		}
	}
	return borrowed
}

var terminatorEscapes = map[uint16]string{'\n': "n", '\r': "r", 0x2028: "u2028", 0x2029: "u2029"}

// escapePattern escapes the line terminators of a pattern, and each "/" that would end a literal.
func (h *Host) escapePattern(args []value) value {
	pattern := args[0].Units()
	if len(pattern) == 0 {
		return interp.String("(?:)")
	}
	h.m.Spend(len(pattern))
	var out []uint16
	escaped, inClass := false, false
	for _, u := range pattern {
		letters, isTerminator := terminatorEscapes[u]
		if !escaped && (isTerminator || u == '/' && !inClass) {
			out = append(out, '\\')
		}
		if isTerminator {
			out = append(out, interp.String(letters).Units()...)
		} else {
			out = append(out, u)
		}
		if !escaped && (u == '[' || u == ']') {
			inClass = u == '['
		}
		escaped = !escaped && u == '\\'
	}
	return interp.StringOf(out)
}
