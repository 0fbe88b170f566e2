package config

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"go.yaml.in/yaml/v3"

	"github.com/stepcheck/stepcheck/analysis"
)

const (
	maxProblems  = 20 // a file with more is some other file
	maxLibraries = 8
)

// Parse reads the content of a configuration file. For mistakes it returns an *Error.
func Parse(data []byte) (*Config, error) {
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	root, err := document(text)
	if err != nil {
		return nil, err
	}
	p := parser{config: Default()}
	if root != nil {
		p.settings(root)
	}
	if len(p.problems) > 0 {
		slices.SortStableFunc(p.problems, func(a, b Problem) int { return a.Line - b.Line })
		return nil, &Error{p.problems}
	}
	return p.config, nil
}

// A parser fills in a Config, and carries on past mistakes.
type parser struct {
	config   *Config
	problems []Problem
}

func (p *parser) problem(at *yaml.Node, format string, args ...any) {
	if len(p.problems) < maxProblems {
		p.problems = append(p.problems, Problem{at.Line, fmt.Sprintf(format, args...)})
	}
}

func (p *parser) settings(root *yaml.Node) {
	keys := []string{"version", "entry", "libraries", "rules", "fail-on", "drafts", "ignore", "behaviour"}
	c := p.config
	p.mapping(root, "the file", "setting", keys, func(key string, value *yaml.Node) {
		if isNull(value) {
			return // a key whose entries are all commented out
		}
		switch key {
		case "version":
			if v, ok := p.scalar(value, key); ok && v != "1" {
				p.problem(value, "this release of stepcheck reads version 1, not %s", quote(v))
			}
		case "entry":
			p.entry(value)
		case "libraries":
			p.libraries(value)
		case "rules":
			p.rules(value)
		case "fail-on":
			c.FailOn = choice(p, value, key, FailOnError, FailOnWarning, FailNever)
		case "drafts":
			c.Drafts = choice(p, value, key, DraftsCheck, DraftsReview, DraftsSkip)
		case "behaviour":
			p.behaviour(value)
		case "ignore":
			for _, item := range p.list(value, key) {
				p.ignore(item)
			}
		}
	})
}

func (p *parser) entry(value *yaml.Node) {
	name, ok := p.scalar(value, "entry")
	if !ok {
		return
	}
	clean := path.Clean(name)
	if !fs.ValidPath(clean) || clean == "." || strings.Contains(clean, `\`) {
		p.problem(value, "entry must be a file's path from the repository's root, such as spec/index.html, not %s", quote(name))
	}
	p.config.Entry = clean
}

var (
	librarySyntax     = regexp.MustCompile(`^(\w[\w-]*)/([\w.-]+)(?:@(\w[\w./+-]*))?$`)
	fingerprintSyntax = regexp.MustCompile(`^[0-9a-f]{16}$`)
)

func (p *parser) libraries(value *yaml.Node) {
	p.config.Libraries = []Library{}
	items := p.list(value, "libraries")
	if len(items) > maxLibraries {
		p.problem(items[maxLibraries], "more than the limit of %d libraries", maxLibraries)
		return
	}
	for _, item := range items {
		library, ok := p.repository(item, "a library", "tc39/ecma262@main")
		if !ok {
			continue
		}
		if slices.ContainsFunc(p.config.Libraries, func(l Library) bool {
			return strings.EqualFold(l.Owner, library.Owner) && strings.EqualFold(l.Repo, library.Repo)
		}) {
			p.problem(item, "%s/%s is listed twice", library.Owner, library.Repo)
		}
		p.config.Libraries = append(p.config.Libraries, library)
	}
}

// repository reads owner/repo@ref.
func (p *parser) repository(node *yaml.Node, what, example string) (Library, bool) {
	text, ok := p.scalar(node, what)
	if !ok {
		return Library{}, false
	}
	m := librarySyntax.FindStringSubmatch(text)
	if m == nil || m[2] == "." || strings.Contains(text, "..") {
		p.problem(node, "%s is written owner/repo@ref, such as %s, not %s", what, example, quote(text))
		return Library{}, false
	}
	return Library{m[1], m[2], m[3]}, true
}

func (p *parser) rules(value *yaml.Node) {
	var names []string
	for _, rule := range analysis.Rules() {
		names = append(names, rule.Name)
	}
	p.config.Rules = map[string]Level{}
	p.mapping(value, "rules", "rule", names, func(rule string, level *yaml.Node) {
		p.config.Rules[rule] = choice(p, level, rule, LevelError, LevelWarning, LevelNote, LevelOff)
	})
}

func (p *parser) ignore(item *yaml.Node) {
	if resolve(item).Kind != yaml.MappingNode {
		p.problem(item, `an ignored finding is written "- fingerprint: ..." with "reason: ..." on the next line`)
		return
	}
	before := len(p.problems)
	ignore := Ignore{Line: item.Line}
	p.mapping(item, "an ignored finding", "key", []string{"fingerprint", "reason"}, func(key string, value *yaml.Node) {
		if isNull(value) {
			return
		}
		text, ok := p.scalar(value, key)
		if key == "reason" {
			ignore.Reason = text
			return
		}
		ignore.Fingerprint = strings.ToLower(text)
		if ok && !fingerprintSyntax.MatchString(ignore.Fingerprint) {
			p.problem(value, "a fingerprint is the 16 hexadecimal digits shown with a finding, not %s", quote(text))
		}
	})
	twin := slices.IndexFunc(p.config.Ignore, func(i Ignore) bool { return i.Fingerprint == ignore.Fingerprint })
	switch {
	case len(p.problems) > before:
	case ignore.Fingerprint == "":
		p.problem(item, "an ignored finding needs a fingerprint")
	case ignore.Reason == "":
		p.problem(item, "an ignored finding needs a reason")
	case twin >= 0:
		p.problem(item, "%s is already ignored on line %d", ignore.Fingerprint, p.config.Ignore[twin].Line)
	default:
		p.config.Ignore = append(p.config.Ignore, ignore)
	}
}

// mapping visits the pairs of node, whose keys must be distinct and among known.
func (p *parser) mapping(node *yaml.Node, what, noun string, known []string, visit func(key string, value *yaml.Node)) {
	pairs := resolve(node)
	if pairs.Kind != yaml.MappingNode {
		p.problem(node, `%s must consist of "%s: value" lines`, what, noun)
		return
	}
	seen := map[string]int{}
	for i := 0; i+1 < len(pairs.Content) && len(p.problems) < maxProblems; i += 2 {
		at := pairs.Content[i]
		switch key := resolve(at).Value; {
		case !slices.Contains(known, key):
			p.problem(at, "unknown %s %s; %s", noun, quote(key), hint(key, known))
		case seen[key] > 0:
			p.problem(at, "%s is already set on line %d", key, seen[key])
		default:
			seen[key] = at.Line
			visit(key, pairs.Content[i+1])
		}
	}
}

func (p *parser) list(node *yaml.Node, what string) []*yaml.Node {
	items := resolve(node)
	if items.Kind != yaml.SequenceNode {
		p.problem(node, `%s must be a list, with "- " before each item`, what)
		return nil
	}
	return items.Content
}

// scalar returns a value as it is written, so that YAML takes no "off" for a
// Boolean and no fingerprint for a number.
func (p *parser) scalar(node *yaml.Node, what string) (string, bool) {
	value := resolve(node)
	if value.Kind != yaml.ScalarNode {
		p.problem(node, "%s must be a single value", what)
		return "", false
	}
	return strings.TrimSpace(value.Value), true
}

func choice[T ~string](p *parser, node *yaml.Node, what string, choices ...T) T {
	text, ok := p.scalar(node, what)
	if ok && !slices.Contains(choices, T(text)) {
		p.problem(node, "%s cannot be %s; %s", what, quote(text), hint(text, choices))
	}
	return T(text)
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isNull(node *yaml.Node) bool {
	node = resolve(node)
	return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null"
}

// hint names the word that was probably meant, or else all that are known.
func hint[T ~string](word string, known []T) string {
	word = strings.ToLower(word)
	best, least := "", 2+len(word)/5
	all := make([]string, len(known))
	for i, k := range known {
		all[i] = string(k)
		if len(word) > 2*len(k) {
			continue
		}
		distance := levenshtein.ComputeDistance(word, all[i])
		if len(word) >= 4 && (strings.HasPrefix(all[i], word) || strings.HasPrefix(word, all[i])) {
			distance = min(distance, 1)
		}
		if distance < least || best == "" && distance == least && len(word) > 3 {
			best, least = all[i], distance
		}
	}
	if best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return "use one of " + strings.Join(all, ", ")
}

// quote shows text from the file in a message: short, and on one line.
func quote(text string) string {
	const limit = 60
	if runes := []rune(text); len(runes) > limit {
		text = string(runes[:limit]) + "…"
	}
	return fmt.Sprintf("%q", text)
}
