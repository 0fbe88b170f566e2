package match

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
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
	ways := []struct {
		key func(*Site) string
		// kind returns "" if the key is to give no name to the ith of n twins.
		kind func(i, n int) string
	}{
		// The fingerprints of twins depend on how many there are, so that when one
		// is fixed, another does not take over its comment or its ignore.
		{
			func(s *Site) string { return s.key(home(s.Func), s.text.shapeAt) },
			func(i, n int) string { return "fingerprint " + strconv.Itoa(i) + " " + strconv.Itoa(n) },
		},
		// This outlasts a new clause id, and the coming and going of twins.
		{
			func(s *Site) string { return s.key(s.Func.Owner+" "+Title(s.Func), s.text.at) },
			func(i, _ int) string { return "titled " + strconv.Itoa(i) },
		},
		// These say less, so a site has them only if it alone does.
		{func(s *Site) string { return s.key(labelOf(s.Func).clause, s.text.skeletonAt) }, ifAlone("renaming")},
		{func(s *Site) string { return s.Rule + "\n" + home(s.Func) + "\n" + s.phrase.String() }, ifAlone("rewording")},
		{func(s *Site) string { return s.key("", s.text.at) }, ifAlone("moving")},
	}
	for _, s := range v.Sites {
		s.names = make([]string, len(ways))
	}
	parallel.Each(len(ways), func(way int) {
		for key, twins := range group(v.Sites, ways[way].key) {
			for i, s := range twins {
				if kind := ways[way].kind(i, len(twins)); kind != "" {
					s.names[way] = digest(kind, key)
				}
			}
		}
	})
	for _, s := range v.Sites {
		s.names = slices.DeleteFunc(s.names, func(name string) bool { return name == "" })
	}
}

// ifAlone is the kind of a name that outlasts some edit, and that twins do not get.
func ifAlone(outlasts string) func(i, n int) string {
	return func(_, n int) string {
		if n > 1 {
			return ""
		}
		return outlasts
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

// key takes each word of the step as word gives it.
func (s *Site) key(algorithm string, word func(i int) string) string {
	var room [512]byte
	key := append(append(append(append(room[:0], s.Rule...), '\n'), algorithm...), '\n')
	for i := range s.text {
		if i > 0 {
			key = append(key, ' ')
		}
		key = append(key, word(i)...)
	}
	return string(strconv.AppendInt(append(key, '\n'), int64(s.offset), 10))
}

func digest(kind, key string) string {
	var room [512]byte
	sum := sha256.Sum256(append(append(append(room[:0], kind...), '\n'), key...))
	return hex.EncodeToString(sum[:8])
}
