package extract

import (
	"maps"
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
)

const (
	ecma262 = "tc39/ecma262"
	ecma402 = "tc39/ecma402"
)

var (
	setting       = regexp.MustCompile(`(?m)^\s*(shortname|title|status|stage|location)\s*:\s*(.*)$`)
	unwrappedCall = regexp.MustCompile(`[?!] ([A-Z]\w+)\(`)
	intlUse       = regexp.MustCompile(`\bIntl\.[A-Za-z]|%Intl|tc39\.(es|github\.io)/ecma402`)
)

// standards works out which standards a document builds on.
func standards(d *Document, settings map[string]string, biblios []*markup.Node, packages []packageFile) []string {
	proposal := d.parsed.Proposal
	switch name := settings["shortname"]; {
	case proposal:
	case name == "ECMA-262" || strings.HasSuffix(settings["title"], "Language Specification"):
		return nil
	case name == "ECMA-402" || strings.HasSuffix(settings["title"], "Internationalization API Specification"):
		return []string{ecma262}
	}
	// Whatever names a standard's biblio or address.
	var names []string
	for _, p := range packages {
		names = append(names, p.biblioNames()...)
	}
	for _, n := range biblios {
		names = append(names, n.Attr("href"))
	}
	for _, b := range d.parsed.Biblios {
		names = append(names, b.Locations...)
	}
	clues := strings.Join(names, " ")
	base := proposal || strings.Contains(clues, "ecma262") || citesOrCallsOutside(d.parsed.Tree)
	if strings.Contains(clues, "ecma402") || base && usesIntl(d.parsed.Tree) {
		return []string{ecma262, ecma402}
	}
	if base {
		return []string{ecma262}
	}
	return nil
}

// metadata returns the settings in ecmarkup's metadata block that say what a
// document is.
func metadata(tree *markup.Tree) map[string]string {
	settings := map[string]string{}
	for n := range tree.Root.Children(markup.Verbatim) {
		if n.Attr("class") == "metadata" {
			for _, m := range setting.FindAllStringSubmatch(n.Inner.Text(), -1) {
				value := strings.NewReplacer("&nbsp;", " ", `"`, "", "'", "").Replace(m[2])
				settings[m[1]] = strings.TrimSpace(value)
			}
		}
	}
	return settings
}

// citesOrCallsOutside reports whether a document links to ECMA-262, or calls so
// many operations which it does not define that they cannot be slips.
func citesOrCallsOutside(tree *markup.Tree) bool {
	defined, called := map[string]bool{}, map[string]bool{}
	tree.Root.Walk(func(n *markup.Node) bool {
		if n.Is(markup.Heading) {
			title, _, _ := strings.Cut(n.Text(), "(")
			for word := range strings.FieldsSeq(title) {
				defined[word] = true
			}
		} else if n.Is(markup.Algorithm) {
			for _, m := range unwrappedCall.FindAllStringSubmatch(n.Inner.Text(), -1) {
				called[m[1]] = true
			}
		}
		return true
	})
	all := len(called)
	maps.DeleteFunc(called, func(name string, _ bool) bool { return defined[name] })
	if len(called) >= 3 && 2*len(called) >= all {
		return true
	}
	for _, f := range tree.Files {
		if strings.Contains(f.Text, "tc39.es/ecma262") || strings.Contains(f.Text, "tc39.github.io/ecma262") {
			return true
		}
	}
	return false
}

// usesIntl reports whether a heading or a step has to do with ECMA-402.
func usesIntl(tree *markup.Tree) bool {
	found := false
	tree.Root.Walk(func(n *markup.Node) bool {
		if text := n.Inner.Text(); !found && (n.Is(markup.Heading) || n.Is(markup.Algorithm)) {
			found = (strings.Contains(text, "Intl") || strings.Contains(text, "402")) && intlUse.MatchString(text)
		}
		return !found
	})
	return found
}
