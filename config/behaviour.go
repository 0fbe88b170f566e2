package config

import (
	"io/fs"
	"path"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Behaviour says how a suite of tests in Test262's format is run on a change.
type Behaviour struct {
	// Suite, unless it is zero, is run on every pull request.
	Suite Library
	// Tests are files and directories under the suite's test/. With none, all are run.
	Tests []string
	// Features are those whose tests run though the specification is not known to have them.
	Features []string
	// Fail is set if a test that passes on the base and fails on the head fails the check.
	Fail bool
}

func (p *parser) behaviour(node *yaml.Node) {
	b := &p.config.Behaviour
	p.mapping(node, "behaviour", "setting", []string{"suite", "tests", "features", "fail"}, func(key string, value *yaml.Node) {
		if isNull(value) {
			return
		}
		switch key {
		case "suite":
			b.Suite, _ = p.repository(value, "a suite", "tc39/test262@main")
		case "tests":
			for _, item := range p.list(value, key) {
				b.Tests = append(b.Tests, p.test(item))
			}
		case "features":
			for _, item := range p.list(value, key) {
				name, _ := p.scalar(item, "a feature")
				b.Features = append(b.Features, name)
			}
		case "fail":
			b.Fail = choice(p, value, key, "true", "false") == "true"
		}
	})
}

func (p *parser) test(node *yaml.Node) string {
	name, ok := p.scalar(node, "a test")
	clean := path.Clean(name)
	if ok && (!fs.ValidPath(clean) || clean == "." || strings.ContainsAny(clean, `\@`)) {
		p.problem(node, "a test is a file or directory under the suite's test/, such as built-ins/Array, not %s", quote(name))
	}
	return strings.TrimPrefix(clean, "test/")
}
