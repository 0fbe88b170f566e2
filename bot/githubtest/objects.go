package githubtest

import (
	"bytes"
	"compress/zlib"
	"crypto/sha1"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Files maps paths to contents. As a change to a tree, it may also hold Deleted
// and the results of Symlink.
type Files map[string]string

// Deleted is the content that removes a file.
const Deleted = "\x00deleted"

const symlinkPrefix = "\x00symlink:"

// Symlink returns the content that makes a file a symbolic link.
func Symlink(target string) string { return symlinkPrefix + target }

// A gitObject is a commit, a tree or a blob.
type gitObject struct {
	packed   []byte   // as an entry of a pack file
	children []string // a commit's tree, or a tree's entries

	parent string // of a commit; empty for the first
	files  Files  // of a commit
}

// An objectStore maps hashes to objects. Like a repository and its forks on
// GitHub, all repositories share one.
type objectStore map[string]*gitObject

var packTypes = map[string]byte{"commit": 1, "tree": 2, "blob": 3}

func (o objectStore) add(kind, content string, children []string) string {
	sum := sha1.Sum(fmt.Appendf(nil, "%s %d\x00%s", kind, len(content), content))
	hash := hex.EncodeToString(sum[:])
	if o[hash] != nil {
		return hash
	}
	var packed bytes.Buffer
	size := len(content)
	head := packTypes[kind]<<4 | byte(size&0x0f)
	for size >>= 4; size > 0; size >>= 7 {
		packed.WriteByte(head | 0x80)
		head = byte(size & 0x7f)
	}
	packed.WriteByte(head)
	z := zlib.NewWriter(&packed)
	_, _ = z.Write([]byte(content)) // a Buffer does not fail
	z.Close()
	o[hash] = &gitObject{packed: packed.Bytes(), children: children}
	return hash
}

func (o objectStore) addTree(files Files) string {
	// Git sorts a directory as if its name ended in a slash.
	type entry struct{ mode, hash string }
	entries, directories := map[string]entry{}, map[string]Files{}
	for path, content := range files {
		if dir, rest, nested := strings.Cut(path, "/"); nested {
			if directories[dir] == nil {
				directories[dir] = Files{}
			}
			directories[dir][rest] = content
		} else if target, isLink := strings.CutPrefix(content, symlinkPrefix); isLink {
			entries[path] = entry{"120000", o.add("blob", target, nil)}
		} else {
			entries[path] = entry{"100644", o.add("blob", content, nil)}
		}
	}
	for dir, inner := range directories {
		entries[dir+"/"] = entry{"40000", o.addTree(inner)}
	}
	var tree strings.Builder
	var children []string
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		e := entries[name]
		raw, _ := hex.DecodeString(e.hash) // add encoded it
		fmt.Fprintf(&tree, "%s %s\x00%s", e.mode, strings.TrimSuffix(name, "/"), raw)
		children = append(children, e.hash)
	}
	return o.add("tree", tree.String(), children)
}

// commit adds a commit that makes changes to its parent's files.
func (o objectStore) commit(parent string, changes Files) string {
	files, parentLine := Files{}, ""
	if parent != "" {
		maps.Copy(files, o[parent].files)
		parentLine = "parent " + parent + "\n"
	}
	maps.Copy(files, changes)
	maps.DeleteFunc(files, func(_, content string) bool { return content == Deleted })
	tree := o.addTree(files)
	// The time counts objects, so that hashes differ but are the same in every run.
	who := fmt.Sprintf("Stand-in <stand-in@example.com> %d +0000", 1_700_000_000+len(o))
	hash := o.add("commit", fmt.Sprintf("tree %s\n%sauthor %s\ncommitter %s\n\nChange\n", tree, parentLine, who, who), []string{tree})
	o[hash].parent, o[hash].files = parent, files
	return hash
}

// history returns a commit and its ancestors, the newest first.
func (o objectStore) history(hash string) []string {
	var commits []string
	for ; hash != ""; hash = o[hash].parent {
		commits = append(commits, hash)
	}
	return commits
}

// mergeBase returns "" for commits with no common ancestor.
func (o objectStore) mergeBase(a, b string) string {
	ofA := o.history(a)
	for _, hash := range o.history(b) {
		if slices.Contains(ofA, hash) {
			return hash
		}
	}
	return ""
}

// changes returns what turns one commit's files into another's.
func (o objectStore) changes(from, to string) Files {
	changes := Files{}
	for path := range o[from].files {
		if _, kept := o[to].files[path]; !kept {
			changes[path] = Deleted
		}
	}
	for path, content := range o[to].files {
		if old, had := o[from].files[path]; !had || old != content {
			changes[path] = content
		}
	}
	return changes
}

// pack returns a pack file of some commits with all their files.
func (o objectStore) pack(commits []string) []byte {
	var entries [][]byte
	seen := map[string]bool{}
	for todo := slices.Clone(commits); len(todo) > 0; todo = todo[1:] {
		if hash := todo[0]; !seen[hash] {
			seen[hash] = true
			entries = append(entries, o[hash].packed)
			todo = append(todo, o[hash].children...)
		}
	}
	n := len(entries)
	header := []byte{'P', 'A', 'C', 'K', 0, 0, 0, 2, byte(n >> 24), byte(n >> 16), byte(n >> 8), byte(n)}
	pack := slices.Concat(header, bytes.Join(entries, nil))
	sum := sha1.Sum(pack)
	return append(pack, sum[:]...)
}
