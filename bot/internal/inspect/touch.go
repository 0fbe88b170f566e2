package inspect

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
)

// inert lists the extensions and names of files that hold no ecmarkup. A
// document may import a file of any name, so for the rest it must be asked.
var inert = strings.Fields(`.md .markdown .yml .yaml .toml .lock .js .mjs .cjs .ts .css .sh .py
	.svg .png .jpg .jpeg .gif .ico .pdf .woff .woff2
	.gitignore .gitattributes .editorconfig .npmrc license codeowners package-lock.json`)

// MayTouch reports whether a change may touch the specification, going by the
// names of its files alone.
func MayTouch(diff hub.Diff, cfg *config.Config) bool {
	return anyPath(diff, func(name string) bool {
		base := strings.ToLower(path.Base(name))
		return name == cfg.Entry || !slices.Contains(inert, base) && !slices.Contains(inert, path.Ext(base))
	})
}

// touchesMarkup reports whether a change may touch a file that is named as ecmarkup is.
func touchesMarkup(diff hub.Diff) bool {
	return anyPath(diff, func(name string) bool {
		return slices.Contains([]string{".html", ".emu"}, strings.ToLower(path.Ext(name)))
	})
}

func anyPath(diff hub.Diff, matches func(string) bool) bool {
	return diff.Partial || slices.ContainsFunc(diff.Files, func(f hub.File) bool { return matches(f.Path) || matches(f.OldPath) })
}

// sameText reports whether two documents were read from the same files and
// build on the same libraries. The files are compared by content, since a diff
// names the target of a symbolic link and a document the link.
func sameText(a, b *version) bool {
	return a.digest == b.digest && slices.Equal(a.doc.BuildsOn(), b.doc.BuildsOn()) && slices.Equal(a.doc.StackedOn(), b.doc.StackedOn())
}

func digestOf(tree fs.FS, doc *extract.Document) (digest [sha256.Size]byte, size int, err error) {
	h := sha256.New()
	for _, name := range doc.Files() {
		data, err := fs.ReadFile(tree, name)
		if err != nil {
			return digest, 0, err
		}
		fmt.Fprintf(h, "%s\x00%d\x00", name, len(data))
		h.Write(data)
		size += len(data)
	}
	return [sha256.Size]byte(h.Sum(nil)), size, nil
}
