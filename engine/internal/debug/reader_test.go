package debug

import (
	"cmp"
	_ "embed"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

//go:embed testdata/tasks.html
var tasks string

// tallyText returns the specification of the small language with tasks, after some edits: old text, new text, and so on.
func tallyText(t testing.TB, edits ...string) string {
	t.Helper()
	data, err := fs.ReadFile(tally.Spec, "spec.html")
	if err != nil {
		t.Fatal(err)
	}
	const builtIns = `<emu-clause id="sec-text">`
	text := strings.Replace(string(data), builtIns, tasks+builtIns, 1)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("the specification does not say %q", edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return text
}

func tallyWith(t testing.TB, edits ...string) *ir.Program {
	t.Helper()
	return spectest.Link(t, tallyText(t, edits...)).Program()
}

func lineWith(text, words string) int {
	before, _, _ := strings.Cut(text, words)
	return 1 + strings.Count(before, "\n")
}

// A reader drives a session as the page does.
type reader struct {
	t testing.TB
	*Session
	look look
	state
}

// debugging opens a session on main.js, which has a text unless the options have files.
func debugging(t testing.TB, prog *ir.Program, text string, opts Options) *reader {
	t.Helper()
	if opts.Path = cmp.Or(opts.Path, "main.js"); opts.Files == nil {
		opts.Files = fstest.MapFS{"main.js": {Data: []byte(text)}}
	}
	s, err := New(t.Context(), prog, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	r := &reader{t: t, Session: s}
	r.ask(request{})
	return r
}

// ask makes a request, and lets the run go on until it is held.
func (r *reader) ask(req request) *reader {
	r.t.Helper()
	for {
		var err error
		req.Look = r.look
		if r.state, err = r.carryOut(req); err != nil {
			r.t.Fatal(err)
		} else if r.Held != nil {
			return r
		}
		req = request{Move: &move{Action: keepMoving}}
	}
}

// do makes some moves. One in capitals is by the program.
func (r *reader) do(moves ...string) *reader {
	r.t.Helper()
	for _, name := range moves {
		lower := strings.ToLower(name)
		r.ask(request{Move: &move{Action: action(lower), ByProgram: lower != name}})
	}
	return r
}

func (r *reader) seek(to moment) *reader {
	return r.ask(request{Move: &move{Action: seek, Moment: to}})
}

// breakAt replaces the breakpoints. Each is a line of main.js, or the words of a search and then a step's number.
func (r *reader) breakAt(places ...string) *reader {
	r.t.Helper()
	var list breakpointList
	for _, place := range places {
		if query, number, inSpec := strings.Cut(place, " #"); inSpec {
			id := r.catalog.search(query)[0].Algorithm
			step := slices.IndexFunc(r.catalog.body(id).Steps, func(s *ir.Step) bool { return s.Number == number })
			list.Steps = append(list.Steps, stepBreakpoint{stepRef: stepRef{id, step}})
		} else {
			at := fileLine{File: r.program.main}
			_, _ = fmt.Sscan(place, &at.Line, &at.File)
			list.Lines = append(list.Lines, at)
		}
	}
	return r.ask(request{Breakpoints: &list})
}

// inSpec says where the run is held in the specification.
func (r *reader) inSpec() string {
	if len(r.Held.Stack) == 0 {
		return r.Held.Ending.Kind
	}
	top := r.Held.Stack[0]
	place := strings.Join(strings.Fields(top.Name+" "+top.Qualifier+" "+top.Number), " ")
	if kind := r.Held.Event.Kind; kind != atStep {
		place += " " + string(kind)
	}
	return place
}

// inProgram returns the running statement if it is just beginning, and else the running node in brackets.
func (r *reader) inProgram() string {
	switch f := r.Held.Frame; {
	case f == nil:
		return r.Held.Ending.Kind
	case r.atStatement():
		return r.textAt(f.Statement)
	default:
		return "[" + r.textAt(f.Node) + "]"
	}
}

func (r *reader) textAt(e *extent) string {
	if e == nil {
		return ""
	}
	text := r.sources.all[e.Source]
	offset := func(p position) int { return text.lines[p.Line-1] + p.Column - 1 }
	first, _, _ := strings.Cut(string([]rune(text.Text)[offset(e.Start):offset(e.End)]), "\n")
	return first
}

// expect makes moves, each followed by where it is to lead, as inSpec or inProgram says it.
func (r *reader) expect(where func() string, script ...string) {
	r.t.Helper()
	for i := 0; i < len(script); i += 2 {
		if r.do(strings.Fields(script[i])...); where() != script[i+1] {
			r.t.Fatalf("move %d, %q, leads to %q, not %q", i/2, script[i], where(), script[i+1])
		}
	}
}

func (r *reader) names() (names []string) {
	for _, e := range r.Held.Stack {
		names = append(names, strings.TrimSpace(e.Name+" "+e.Origin))
	}
	return names
}

func (r *reader) printed() (lines []string) {
	for _, line := range r.Held.Output.Lines {
		lines = append(lines, line.Text)
	}
	return lines
}

// flat returns rows as lines, with a dot for each level.
func flat(rows []row, indent string) (lines []string) {
	for _, r := range rows {
		lines = append(lines, indent+strings.Join(strings.Fields(strings.Join([]string{r.Name, r.Completion, r.Text, r.Remark}, " ")), " "))
		lines = append(lines, flat(r.Rows, indent+".")...)
	}
	return lines
}

func same[T string | int | bool | moment | []string | []int](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %#v\nwant %#v", what, got, want)
	}
}
