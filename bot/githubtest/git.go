package githubtest

import (
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/format/pktline"
)

// gitRoutes serve fetches in version 0 of git's smart HTTP protocol.
func (s *Server) gitRoutes() {
	s.mux.HandleFunc("GET /{owner}/{repo}/info/refs", s.gitHandler("advertisement", s.advertise))
	s.mux.HandleFunc("POST /{owner}/{repo}/git-upload-pack", s.gitHandler("result", s.uploadPack))
}

func (s *Server) gitHandler(kind string, handle func(io.Writer, *http.Request, *Repo)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		who := &caller{}
		if r.Header.Get("Authorization") != "" {
			user, token, _ := r.BasicAuth()
			if who = s.lookUp(token); who == nil || who.installation != 0 && user != "x-access-token" {
				http.Error(w, "Invalid username or token.", http.StatusUnauthorized)
				return
			}
		}
		repo := s.visibleRepo(who, r.PathValue("owner"), strings.TrimSuffix(r.PathValue("repo"), ".git"))
		switch {
		case repo == nil && who.login == "":
			w.Header().Set("WWW-Authenticate", `Basic realm="GitHub"`)
			http.Error(w, "Repository not found.", http.StatusUnauthorized)
		case repo == nil:
			http.Error(w, "Repository not found.", http.StatusNotFound)
		case s.permit(who, repo, "contents:read") != nil,
			r.Method == http.MethodGet && r.URL.Query().Get("service") != "git-upload-pack":
			http.Error(w, "Access to repository not granted.", http.StatusForbidden)
		default:
			w.Header().Set("Content-Type", "application/x-git-upload-pack-"+kind)
			handle(w, r, repo)
		}
	}
}

const flushPacket = "0000"

func packet(format string, args ...any) string {
	line := fmt.Sprintf(format, args...)
	return fmt.Sprintf("%04x%s", len(line)+4, line)
}

func (s *Server) advertise(w io.Writer, _ *http.Request, repo *Repo) {
	capabilities := "shallow no-progress symref=HEAD:refs/heads/main agent=git/stand-in"
	if !s.limits.FetchRefOnly {
		capabilities += " allow-tip-sha1-in-want allow-reachable-sha1-in-want"
	}
	fmt.Fprint(w, packet("# service=git-upload-pack\n"), flushPacket)
	fmt.Fprint(w, packet("%s HEAD\x00%s\n", repo.refs["refs/heads/main"], capabilities))
	for _, name := range slices.Sorted(maps.Keys(repo.refs)) {
		fmt.Fprint(w, packet("%s %s\n", repo.refs[name], name))
	}
	fmt.Fprint(w, flushPacket)
}

// uploadPack ignores what the client has, and sends all that it wants.
func (s *Server) uploadPack(w io.Writer, r *http.Request, repo *Repo) {
	var body io.Reader = r.Body
	if r.Header.Get("Content-Encoding") == "gzip" {
		var err error
		if body, err = gzip.NewReader(body); err != nil {
			fmt.Fprint(w, packet("ERR %v", err))
			return
		}
	}
	var wants []string
	depth, haves, done := 0, false, false
	for lines := pktline.NewScanner(body); lines.Scan(); {
		switch words := append(strings.Fields(string(lines.Bytes())), "", ""); words[0] {
		case "want":
			wants = append(wants, words[1])
		case "deepen":
			depth, _ = strconv.Atoi(words[1]) // 0 is no limit
		case "have":
			haves = true
		case "done":
			done = true
		}
	}

	var commits []string
	for _, want := range wants {
		if !repo.has(want) || s.limits.FetchRefOnly && !slices.Contains(slices.Collect(maps.Values(repo.refs)), want) {
			fmt.Fprint(w, packet("ERR upload-pack: not our ref %s", want))
			return
		}
		history := s.objects.history(want)
		if depth > 0 {
			history = history[:min(depth, len(history))]
		}
		commits = append(commits, history...)
	}
	slices.Sort(commits)
	commits = slices.Compact(commits)
	if depth > 0 {
		for _, hash := range commits {
			if parent := s.objects[hash].parent; parent != "" && !slices.Contains(commits, parent) {
				fmt.Fprint(w, packet("shallow %s\n", hash))
			}
		}
		fmt.Fprint(w, flushPacket)
	}
	if done || haves {
		fmt.Fprint(w, packet("NAK\n"))
	}
	if done {
		_, _ = w.Write(s.objects.pack(commits)) // w is a recorder
	}
}
