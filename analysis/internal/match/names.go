package match

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// Names returns the fingerprint of one of the version's sites, and then its
// other identities. No other site of the version has any of them.
//
// They are stored in configuration files and review comments, so the way in
// which they are made must not change.
func (v *Version) Names(site *Site) []string {
	v.Name()
	return site.names
}

// Name works out the names of all sites, if that has not been done.
func (v *Version) Name() { v.naming.Do(v.name) }

func (v *Version) name() {
	// The fingerprints of twins depend on how many there are, so that when one
	// is fixed, another does not take over its comment or its ignore.
	for key, twins := range group(v.Sites, func(s *Site) string { return s.key(home(s.Func), s.text.shape()) }) {
		for i, s := range twins {
			s.names = []string{digest(fmt.Sprint("fingerprint ", i, len(twins)), key)}
		}
	}
	// This outlasts a new clause id, and the coming and going of twins.
	for key, twins := range group(v.Sites, func(s *Site) string { return s.key(s.Func.Owner+" "+Title(s.Func), s.text) }) {
		for i, s := range twins {
			s.names = append(s.names, digest(fmt.Sprint("titled ", i), key))
		}
	}
	// These say less, so a site has them only if it alone does.
	for _, weak := range []struct {
		outlasts string
		key      func(*Site) string
	}{
		{"renaming", func(s *Site) string { return s.key(labelOf(s.Func).clause, s.text.skeleton()) }},
		{"rewording", func(s *Site) string { return s.Rule + "\n" + home(s.Func) + "\n" + s.phrase.String() }},
		{"moving", func(s *Site) string { return s.key("", s.text) }},
	} {
		for key, sites := range group(v.Sites, weak.key) {
			if len(sites) == 1 {
				sites[0].names = append(sites[0].names, digest(weak.outlasts, key))
			}
		}
	}
}

// home names an algorithm by its clause, and by its title too if it is of a
// kind that shares a clause with others.
func home(f *ir.Func) string {
	l := labelOf(f)
	if l.clause == "" || f.Kind == ir.DirectedCase || f.Kind == ir.EarlyErrors {
		return l.clause + " " + split(l.title).String()
	}
	return l.clause
}

func (s *Site) key(algorithm string, step words) string {
	return strings.Join([]string{s.Rule, algorithm, step.String(), fmt.Sprint(s.offset)}, "\n")
}

func digest(kind, key string) string {
	sum := sha256.Sum256([]byte(kind + "\n" + key))
	return hex.EncodeToString(sum[:8])
}
