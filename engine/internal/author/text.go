package author

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The headings in the "info" of a test, which conform reads.
const (
	StepsHeading    = "It is here for these steps:"
	BuiltInsHeading = "It uses these built-ins:"
)

const (
	maxListedAims = 5
	maxQuoted     = 150 // characters of a step
)

func (d draft) metadata() suite.Metadata {
	meta := suite.Metadata{Flags: []string{"generated"}, Negative: d.negative}
	add := func(list *[]string, name string, wanted bool) {
		if wanted {
			*list = append(*list, name)
		}
	}
	has := func(kind state.Kind) bool {
		return slices.ContainsFunc(d.facts, func(f state.Fact) bool { return f.Kind == kind })
	}
	add(&meta.Flags, "async", d.isAsync())
	add(&meta.Flags, "module", d.module)
	add(&meta.Flags, "noStrict", d.noStrict)
	add(&meta.Flags, "raw", d.raw)
	add(&meta.Flags, "CanBlockIsTrue", d.latitude.MayBlock)
	add(&meta.Includes, "isConstructor.js", has(state.Constructs))
	add(&meta.Includes, "propertyHelper.js", has(state.Attributes))
	return meta
}

func (d draft) text() string {
	first, body := "", strings.TrimRight(d.body, " \n")
	if strings.HasPrefix(body, "#!") {
		first, body, _ = strings.Cut(body, "\n")
		first += "\n"
	}
	text := first + "/*---\n" + d.frontMatter() + "---*/\n\n" + body + "\n"
	if checks := d.checks(); checks != "" {
		// The last statement may rely on an inserted semicolon, which an opening parenthesis does not bring about.
		if d.isAsync() && !strings.HasSuffix(body, ";") {
			text += ";"
		}
		text += "\n" + checks + "\n"
	}
	return text
}

func (d draft) frontMatter() string {
	var b strings.Builder
	description := "A program that stepcheck generated"
	if len(d.aims) > 0 {
		description = d.aims[0].String()
		if clause := d.aims[0].Func.Clause; clause != nil && plainID.MatchString(clause.ID) {
			fmt.Fprintf(&b, "esid: %s\n", clause.ID)
		}
	}
	fmt.Fprintf(&b, "description: >\n  %s\n", description)
	if info := d.info(); len(info) > 0 {
		fmt.Fprintf(&b, "info: |\n  %s\n", strings.Join(info, "\n  "))
	}
	meta := d.metadata()
	if n := meta.Negative; n != nil {
		fmt.Fprintf(&b, "negative:\n  phase: %s\n  type: %s\n", n.Phase, n.Type)
	}
	if len(meta.Includes) > 0 {
		fmt.Fprintf(&b, "includes: [%s]\n", strings.Join(meta.Includes, ", "))
	}
	fmt.Fprintf(&b, "flags: [%s]\n", strings.Join(meta.Flags, ", "))
	if d.bare { // nothing is known of the comments of another language
		return strings.ReplaceAll(b.String(), "*", "∗")
	}
	return strings.ReplaceAll(b.String(), "*/", "* /")
}

var plainID = regexp.MustCompile(`^\w[\w.%@-]*$`)

func (d draft) info() (lines []string) {
	if len(d.aims) > 0 {
		lines = append(lines, StepsHeading)
	}
	aims := foremost(d.aims)
	for _, aim := range aims[:min(len(aims), maxListedAims)] {
		lines = append(lines, "- "+aim.String(), "    "+quoted(aim.Step))
	}
	if more := len(aims) - maxListedAims; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more.", more))
	}
	if used := longestPaths(d.latitude.BuiltIns); len(used) > 0 {
		lines = append(lines, BuiltInsHeading)
		for _, name := range used {
			lines = append(lines, "- "+oneLine(name))
		}
	}
	if reason := d.latitude.Reason; reason != "" {
		lines = append(lines, "It asserts no values, since implementations may differ in: "+oneLine(reason))
	}
	return lines
}

// foremost returns the first aim at each step.
func foremost(aims []Aim) []Aim {
	seen := map[*ir.Step]bool{}
	return slices.DeleteFunc(slices.Clone(aims), func(aim Aim) bool {
		repeated := seen[aim.Step]
		seen[aim.Step] = true
		return repeated
	})
}

// longestPaths leaves out "Array" if there is "Array.from".
func longestPaths(paths []string) []string {
	return slices.DeleteFunc(slices.Sorted(slices.Values(paths)), func(path string) bool {
		return slices.ContainsFunc(paths, func(other string) bool {
			return strings.HasPrefix(other, path+".") || strings.HasPrefix(other, path+"[")
		})
	})
}

// Name names the step as reports do.
func (a Aim) Name() string {
	if a.Step.Number == "" {
		return oneLine(a.Func.Title)
	}
	return oneLine(a.Func.Title + ", step " + a.Step.Number)
}

func (a Aim) String() string {
	if a.Outcome == Reached {
		return a.Name()
	}
	return a.Name() + " (" + a.Outcome + ")"
}

var (
	markup   = regexp.MustCompile(`</?[a-z][^<>]*>`)
	emphasis = regexp.MustCompile(`\*([^*]+)\*`)
	entities = strings.NewReplacer("&lt;", "<", "&gt;", ">", "&amp;", "&")
)

func quoted(step *ir.Step) string {
	text := []rune(oneLine(entities.Replace(emphasis.ReplaceAllString(markup.ReplaceAllString(step.Span.Text(), ""), "$1"))))
	if len(text) > maxQuoted {
		return string(text[:maxQuoted]) + "…"
	}
	return string(text)
}

// oneLine makes a text fit for YAML, whatever the document holds.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) || unicode.IsSpace(r) }), " ")
}
