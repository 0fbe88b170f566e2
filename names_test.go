package stepcheck

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The module's path names an account on GitHub that is not the project's, and
// the project holds no name in any registry. Whoever followed a pointer to one
// would run a stranger's code.
var (
	notOurs = regexp.MustCompile(`(?i)(?:github\.com|ghcr\.io|githubusercontent\.com)[/:]stepcheck\b|uses: *stepcheck/` +
		`|\b(?:npx|npm (?:i|install|add|exec)|(?:pnpm|yarn) (?:add|dlx)|(?:brew|pip|cargo) install|docker pull|--install-extension)` +
		`(?: +(?:-[\w]|--(?:yes|global|save[\w-]*)))* +@?stepcheck(?:[\s@/"'` + "`" + `]|\.stepcheck\s|$)` +
		`|npmjs\.com/package/@?stepcheck|itemName=stepcheck\.`)
	// Go's tools find these in the module itself.
	modulePath = regexp.MustCompile(`^module |local-prefixes:|^\s*(?:import )?(?:\w+ )?"github\.com/stepcheck/stepcheck[\w/]*"(?: //.*)?$`)
)

func TestNothingPointsAtNamesThatAreNotOurs(t *testing.T) {
	tree := os.DirFS(".")
	err := fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "node_modules"}, entry.Name()):
			return fs.SkipDir
		case !entry.Type().IsRegular() || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		data, err := fs.ReadFile(tree, path)
		if slices.Contains(data, 0) {
			return err // a binary
		}
		for i, line := range strings.Split(string(data), "\n") {
			if strings.Contains(line, "stepcheck") && notOurs.MatchString(line) && !modulePath.MatchString(line) {
				t.Errorf("%s:%d: %s", path, i+1, line)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
