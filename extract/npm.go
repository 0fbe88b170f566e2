package extract

import (
	"encoding/json"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
)

// A packageFile is what matters here of a package.json.
type packageFile struct {
	name string // its path

	Name            string            `json:"name"`
	Scripts         map[string]string `json:"scripts"`
	Dependencies    map[string]string `json:"dependencies"`
	DevDependencies map[string]string `json:"devDependencies"`
}

// readPackage reads a package.json. It only gives hints, so one that is absent
// or broken counts as empty.
func readPackage(tree fs.FS, dir string) packageFile {
	p := packageFile{name: path.Join(dir, "package.json")}
	if f, err := markup.ReadFile(tree, p.name); err != nil || json.Unmarshal([]byte(f.Text), &p) != nil {
		return packageFile{}
	}
	return p
}

// readPackages reads the package.json beside an entry file, and the one at the root.
func readPackages(tree fs.FS, entry string) (packages []packageFile) {
	for _, dir := range slices.Compact([]string{path.Dir(entry), "."}) {
		packages = append(packages, readPackage(tree, dir))
	}
	return packages
}

// biblioNames returns the biblios among a package's dependencies and in its scripts.
func (p packageFile) biblioNames() []string {
	words := slices.Concat(slices.Collect(maps.Keys(p.Dependencies)), slices.Collect(maps.Keys(p.DevDependencies)))
	for _, script := range p.Scripts {
		words = append(words, strings.Fields(script)...)
	}
	return slices.DeleteFunc(words, func(w string) bool { return !strings.Contains(w, "biblio") })
}

// loadedBiblios returns what the scripts pass to ecmarkup with --load-biblio.
func (p packageFile) loadedBiblios() (names []string) {
	for _, key := range slices.Sorted(maps.Keys(p.Scripts)) {
		words := strings.Fields(strings.ReplaceAll(p.Scripts[key], "--load-biblio=", "--load-biblio "))
		for i := 1; i < len(words) && len(names) < maxBiblios; i++ {
			if name := strings.Trim(words[i], `"'`); words[i-1] == "--load-biblio" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// builtSources returns the first document that each script of package.json
// passes to ecmarkup.
func builtSources(tree fs.FS) []string {
	var sources []string
	scripts := readPackage(tree, ".").Scripts
	for _, key := range slices.Sorted(maps.Keys(scripts)) {
		_, arguments, _ := strings.Cut(scripts[key], "ecmarkup ")
		for word := range strings.FieldsSeq(arguments) {
			name, inside := markup.Resolve(".", strings.Trim(word, `"'`))
			if ext := path.Ext(name); inside && (ext == ".html" || ext == ".emu") {
				sources = append(sources, name)
				break
			}
		}
	}
	return sources
}
