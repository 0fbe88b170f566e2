package githubtest

import (
	"cmp"
	"encoding/base64"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/patch"
)

// A Repo is a repository. Its default branch is main.
type Repo struct {
	server      *Server
	id          int64
	owner, name string
	private     bool
	cloneURL    string
	refs        map[string]string
	commits     map[string]time.Time // all that were ever pushed, and when
	roles       map[string]string
	pulls       []*Pull
	checkRuns   []*CheckRun
}

// NewRepo makes a public repository, named "owner/name", with one commit.
func (s *Server) NewRepo(fullName string, files Files) *Repo {
	s.mu.Lock()
	defer s.mu.Unlock()
	owner, name, _ := strings.Cut(fullName, "/")
	r := &Repo{
		server: s, id: s.newID(), owner: owner, name: name, cloneURL: s.URL + "/" + fullName + ".git",
		refs: map[string]string{}, commits: map[string]time.Time{}, roles: map[string]string{},
	}
	r.setRef("refs/heads/main", s.objects.commit("", files))
	s.repos[strings.ToLower(fullName)] = r
	return r
}

func (r *Repo) lock() (unlock func()) {
	r.server.mu.Lock()
	return r.server.mu.Unlock
}

// MakePrivate hides the repository from all but its collaborators and the App.
func (r *Repo) MakePrivate() {
	defer r.lock()()
	r.private = true
}

// SetCloneURL changes the address that the API gives for the repository's objects.
func (r *Repo) SetCloneURL(url string) {
	defer r.lock()()
	r.cloneURL = url
}

// SetRole makes an account a collaborator: read, triage, write, maintain or admin.
func (r *Repo) SetRole(login, role string) {
	defer r.lock()()
	r.roles[login] = role
}

// Commit adds a commit to a branch, and returns its hash. A new branch starts from main.
func (r *Repo) Commit(branch string, changes Files) string {
	defer r.lock()()
	hash := r.server.objects.commit(cmp.Or(r.refs["refs/heads/"+branch], r.refs["refs/heads/main"]), changes)
	r.setRef("refs/heads/"+branch, hash)
	return hash
}

// FastForward moves a branch to a commit, and sends no event.
func (r *Repo) FastForward(branch, commit string) {
	defer r.lock()()
	r.setRef("refs/heads/"+branch, commit)
}

// Tip returns the hash of a branch's last commit.
func (r *Repo) Tip(branch string) string {
	defer r.lock()()
	return r.tip(branch)
}

func (r *Repo) tip(branch string) string {
	hash := r.refs["refs/heads/"+branch]
	if hash == "" {
		panic("githubtest: no branch " + branch)
	}
	return hash
}

func (r *Repo) setRef(name, hash string) {
	r.refs[name] = hash
	if _, known := r.commits[hash]; !known {
		r.commits[hash] = time.Now()
	}
}

func (r *Repo) has(hash string) bool {
	pushed, known := r.commits[hash]
	return known && time.Since(pushed) >= r.server.limits.CommitLag
}

// resolve returns the commit that a hash or a branch names, or "".
func (r *Repo) resolve(name string) string {
	if r.has(name) {
		return name
	}
	return cmp.Or(r.refs[name], r.refs["refs/"+name], r.refs["refs/heads/"+name])
}

func (r *Repo) fullName() string { return r.owner + "/" + r.name }
func (r *Repo) webURL() string   { return r.server.URL + "/" + r.fullName() }

func (r *Repo) json() object {
	return object{
		"id": r.id, "name": r.name, "full_name": r.fullName(), "owner": userJSON(r.owner), "private": r.private,
		"html_url": r.webURL(), "clone_url": r.cloneURL, "default_branch": "main",
	}
}

// A fileDiff is one file's change between two commits.
type fileDiff struct {
	path, previousPath, status, patch string
}

// diff finds only the renames of files that are otherwise unchanged.
func (r *Repo) diff(base, head string) []fileDiff {
	objects := r.server.objects
	before, changes := objects[base].files, objects.changes(base, head)
	paths := slices.Sorted(maps.Keys(changes))
	var diffs []fileDiff
	moved := map[string]bool{}
	for _, path := range paths {
		d := fileDiff{path: path, status: "modified"}
		old, had := before[path]
		content := changes[path]
		source := slices.IndexFunc(paths, func(p string) bool { return changes[p] == Deleted && !moved[p] && before[p] == content })
		switch {
		case content == Deleted:
			d.status, content = "removed", ""
		case !had && source >= 0:
			d.status, d.previousPath, old = "renamed", paths[source], content
			moved[d.previousPath] = true
		case !had:
			d.status = "added"
		}
		d.patch = patch.Unified(old, content)
		diffs = append(diffs, d)
	}
	return slices.DeleteFunc(diffs, func(d fileDiff) bool { return moved[d.path] })
}

func (s *Server) filesJSON(diffs []fileDiff, limit int) []object {
	files := []object{}
	for _, d := range diffs[:min(limit, len(diffs))] {
		file := object{"filename": d.path, "status": d.status}
		if d.previousPath != "" {
			file["previous_filename"] = d.previousPath
		}
		if d.patch != "" && len(d.patch) <= s.limits.PatchBytes {
			file["patch"] = d.patch
		}
		files = append(files, file)
	}
	return files
}

const repoPath = "/repos/{owner}/{repo}"

func (s *Server) repoRoutes() {
	s.route("GET", repoPath, "metadata:read", func(c call) reply { return ok(c.repo.json()) })
	s.route("GET", repoPath+"/compare/{range...}", "contents:read", s.compare)
	s.route("GET", repoPath+"/contents/{path...}", "contents:read", s.contents)
	s.route("GET", repoPath+"/collaborators/{login}/permission", "metadata:read", func(c call) reply {
		role := c.repo.roles[c.PathValue("login")]
		permission := map[string]string{"admin": "admin", "maintain": "write", "write": "write", "triage": "read", "read": "read"}[role]
		if permission == "" && !c.repo.private {
			permission = "read"
		}
		return ok(object{"permission": cmp.Or(permission, "none"), "role_name": role, "user": userJSON(c.PathValue("login"))})
	})
}

func (s *Server) compare(c call) reply {
	from, to, _ := strings.Cut(c.PathValue("range"), "...")
	base, head := c.repo.resolve(from), c.repo.resolve(to)
	if base == "" || head == "" {
		return notFound()
	}
	mergeBase := s.objects.mergeBase(base, head)
	if mergeBase == "" {
		return refuse(http.StatusNotFound, "No common ancestor between %s and %s.", from, to)
	}
	comparison := object{"base_commit": object{"sha": base}, "merge_base_commit": object{"sha": mergeBase}}
	if page := c.URL.Query().Get("page"); page == "" || page == "1" {
		if s.limits.SlowDiffs {
			return slowDiff("Comparison")
		}
		comparison["files"] = s.filesJSON(c.repo.diff(mergeBase, head), min(300, s.limits.Files))
	}
	return ok(comparison)
}

func (s *Server) contents(c call) reply {
	commit := c.repo.resolve(cmp.Or(c.URL.Query().Get("ref"), "main"))
	if commit == "" {
		return refuse(http.StatusNotFound, "No commit found for the ref")
	}
	path := c.PathValue("path")
	content, found := s.objects[commit].files[path]
	if !found {
		return notFound()
	}
	file := object{"type": "file", "path": path, "size": len(content), "encoding": "none", "content": ""}
	if target, isLink := strings.CutPrefix(content, symlinkPrefix); isLink {
		file = object{"type": "symlink", "path": path, "size": len(target), "target": target}
	} else if len(content) <= 1<<20 {
		file["encoding"], file["content"] = "base64", base64.StdEncoding.EncodeToString([]byte(content))
	}
	return ok(file)
}
