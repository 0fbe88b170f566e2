package match

import (
	"maps"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// An Outcome is how two versions differ. Its lists are in the order of the text.
type Outcome struct {
	New, Standing []*Site // of the head
	Fixed         []*Site // of the base
	// Was gives the sites of the head their counterparts, new ones that got worse included.
	Was map[*Site]*Site
	// Regressed holds the new notes on steps that the base proves right.
	Regressed map[*Site]bool
	// Untouched holds the new sites whose steps the base has word for word.
	Untouched map[*Site]bool
	// Opaque holds the new phrases that did not compile.
	Opaque []source.Span
}

type comparison struct {
	oracle     Oracle
	base, head *Version
	funcs      *pairing[*ir.Func]
	steps      map[*ir.Func]*pairing[*ir.Step] // by the head's algorithm, aligned when first needed
	wordings   wordings
	mentions   map[mention]bool
}

// An Oracle says what the analysis of the base knows besides its diagnostics.
type Oracle interface {
	// Unaffected reports whether an algorithm of the head has the same diagnostics
	// in the base, which then does not list them.
	Unaffected(head *ir.Func) bool
	// Assumed reports whether a step of the base passes a rule for want of knowledge.
	Assumed(base *ir.Func, step *ir.Step, rule string) bool
}

// Compare pairs the diagnostics of two versions.
func Compare(base, head *Version, oracle Oracle) Outcome {
	unaffected := oracle.Unaffected
	c := &comparison{
		oracle: oracle, base: base, head: head, funcs: pairFuncs(base.funcs, head.funcs),
		steps: map[*ir.Func]*pairing[*ir.Step]{}, wordings: wordings{}, mentions: map[mention]bool{},
	}
	sites := c.pairSites(slices.DeleteFunc(slices.Clone(head.Sites), func(s *Site) bool { return unaffected(s.Func) }))

	out := Outcome{Was: sites.toBase, Regressed: map[*Site]bool{}, Untouched: map[*Site]bool{}, Opaque: c.newOpaque()}
	faulty := map[*ir.Func]bool{}
	for _, s := range head.Sites {
		old := sites.toBase[s]
		if unaffected(s.Func) || old != nil && !c.worse(old, s) {
			out.Standing = append(out.Standing, s)
			continue
		}
		out.New, out.Untouched[s] = append(out.New, s), c.untouched(s)
		// What an algorithm can no longer prove after a new mistake is put down to that.
		faulty[s.Func] = faulty[s.Func] || s.Severity != rules.Note
		if !faulty[s.Func] && c.regressed(old, s) {
			out.Regressed[s] = true
		}
	}
	giveWay(out)
	for _, s := range base.Sites {
		if now := sites.toHead[s]; now == nil || now.Severity == rules.Note && s.Severity != rules.Note {
			out.Fixed = append(out.Fixed, s)
		}
	}
	return out
}

// maxContradictions is how many steps of one change may go against one thing that
// stepcheck assumes, and still be taken for slips.
const maxContradictions = 2

// giveWay promotes no note that rests on an assumption which the change contradicts throughout.
func giveWay(out Outcome) {
	against := map[string]int{}
	for _, s := range out.New {
		against[s.Assumes]++
	}
	maps.DeleteFunc(out.Regressed, func(s *Site, _ bool) bool { return s.Assumes != "" && against[s.Assumes] > maxContradictions })
}

// otherStep returns what a step of either version is in the other, or nil.
func (c *comparison) otherStep(f *ir.Func, step *ir.Step) *ir.Step {
	base, head := f, c.funcs.toHead[f]
	if head == nil {
		base, head = c.funcs.toBase[f], f
	}
	if base == nil || step == nil {
		return nil
	}
	step = compiled(f, step)
	if c.steps[head] == nil {
		c.steps[head] = c.wordings.align(base, head)
	}
	if f == base {
		return c.steps[head].toHead[step]
	}
	return c.steps[head].toBase[step]
}

// commonFunc gives one value for both versions of an algorithm.
func (c *comparison) commonFunc(f *ir.Func) *ir.Func {
	if head := c.funcs.toHead[f]; head != nil {
		return head
	}
	return f
}

// commonStep gives one value for both versions of a step.
func (c *comparison) commonStep(f *ir.Func, step *ir.Step) *ir.Step {
	if has(c.funcs.toHead, f) {
		if head := c.otherStep(f, step); head != nil {
			return head
		}
	}
	return compiled(f, step)
}

// unchanged reports whether the other version has a site's step, aliases aside.
func (c *comparison) unchanged(s *Site) bool {
	other := c.otherStep(s.Func, s.Step)
	return other != nil && c.wordings.of(other).shape == c.wordings.of(s.Step).shape
}

// untouched reports whether the other version has a site's step word for word.
func (c *comparison) untouched(s *Site) bool {
	other := c.otherStep(s.Func, s.Step)
	return other != nil && c.wordings.of(other).exact == c.wordings.of(s.Step).exact
}

// displaced reports whether each of two sites may have given way to the other:
// in the other version its step is gone, has lost a phrase, or calls the other's algorithm.
func (c *comparison) displaced(base, head *Site) bool {
	gaveWay := func(s, to *Site) bool {
		other := c.otherStep(s.Func, s.Step)
		return !c.wordings.carriesOn(s.Step, other) ||
			to.Func.Name != "" && containsWord(other.Span.Text(), to.Func.Name) && !containsWord(s.Step.Span.Text(), to.Func.Name)
	}
	return gaveWay(base, head) && gaveWay(head, base)
}

func (c *comparison) pairSites(head []*Site) *pairing[*Site] {
	type scope struct {
		rule string
		fn   *ir.Func
		step *ir.Step
	}
	inStep := func(s *Site) scope { return scope{s.Rule, c.commonFunc(s.Func), c.commonStep(s.Func, s.Step)} }
	inFunc := func(s *Site) scope { return scope{rule: s.Rule, fn: c.commonFunc(s.Func)} }
	anywhere := func(s *Site) scope { return scope{rule: s.Rule} }
	p := newPairing(c.base.Sites, head)
	c.linkUnchanged(p)

	// The same place in the same step.
	byScore(p, inStep, func(base, head *Site) float64 {
		if c.unchanged(head) && !overlap(base, head) {
			return 0
		}
		return c.rank(base, head)
	})
	// The phrase went to another step, as when a step is split or rewritten.
	byScore(p, inFunc, func(base, head *Site) float64 {
		if !c.displaced(base, head) || !slices.Equal(base.phrase, head.phrase) && !c.alike(base, head) {
			return 0
		}
		return c.rank(base, head)
	})
	// The step went to another algorithm.
	byScore(p, anywhere, func(base, head *Site) float64 {
		if !c.displaced(base, head) || !c.alike(base, head) || c.worse(base, head) {
			return 0
		}
		return c.rank(base, head)
	})
	// A mistake is reported where it is first met. When that step is fixed or
	// goes, the mistake shows in a later one that nobody touched.
	byScore(p, inFunc, func(base, head *Site) float64 {
		if c.untouched(base) || !c.untouched(head) || !slices.Equal(base.phrase, head.phrase) || c.worse(base, head) {
			return 0
		}
		return c.rank(base, head)
	})
	// The algorithm returned the same wrong thing before, by a step that has been rewritten.
	byScore(p, inFunc, func(base, head *Site) float64 {
		if !base.Relays || !head.Relays || c.untouched(base) || c.untouched(head) || !slices.Equal(base.Offending, head.Offending) {
			return 0
		}
		return c.rank(base, head)
	})
	return p
}

// overlap reports whether two phrases share a word, given steps of one shape.
func overlap(a, b *Site) bool {
	return a.offset == b.offset || a.offset < b.offset+len(b.phrase) && b.offset < a.offset+len(a.phrase)
}

// alike reports whether two sites read as one that was moved.
func (c *comparison) alike(base, head *Site) bool {
	const distinctive = 4 // words, as in F(_x_)
	steps := likeness(c.wordings.of(base.Step).bag, c.wordings.of(head.Step).bag)
	if len(head.phrase) >= distinctive && slices.Equal(base.phrase.shape(), head.phrase.shape()) {
		return true
	}
	return steps >= 0.6 && likeness(base.phrase.bag(), head.phrase.bag()) >= 0.5
}

// rank orders the candidates for a pair. It is above zero.
func (c *comparison) rank(base, head *Site) float64 {
	score := 1 + likeness(base.phrase.bag(), head.phrase.bag()) +
		likeness(c.wordings.of(base.Step).bag, c.wordings.of(head.Step).bag)
	for _, evidence := range []bool{
		!c.worse(base, head), base.Severity == head.Severity, base.offset == head.offset,
		slices.Equal(base.phrase, head.phrase), slices.Equal(base.Offending, head.Offending),
	} {
		if evidence {
			score += 0.5
		}
	}
	return score
}

// onlySurer reports whether a result that the base is warned of is now seen to be
// that for certain. Callers got the same values before.
func (c *comparison) onlySurer(base, head *Site) bool {
	return base.Relays && base.Severity == rules.Warning && slices.Equal(base.Offending, head.Offending) && !c.unchanged(head)
}

// worse reports whether head is wrong in a way that base was not.
func (c *comparison) worse(base, head *Site) bool {
	if head.Severity > base.Severity && !c.onlySurer(base, head) {
		return true
	}
	if head.Severity == rules.Note && base.Severity != rules.Note {
		return false
	}
	if slices.Equal(base.Offending, head.Offending) {
		return false
	}
	gone := slices.DeleteFunc(slices.Clone(base.Offending), func(part string) bool { return slices.Contains(head.Offending, part) })
	for _, part := range head.Offending {
		if slices.Contains(base.Offending, part) {
			continue
		}
		i := slices.IndexFunc(gone, func(old string) bool { return c.renamed(old, part) })
		if i < 0 {
			return true
		}
		gone = slices.Delete(gone, i, i+1)
	}
	return false
}

// renamed reports whether a type's description changed only because something
// in it, such as an enum or a kind of Record, was renamed throughout.
func (c *comparison) renamed(before, after string) bool {
	old, now := strings.Fields(before), strings.Fields(after)
	only := func(these, others []string, from, to *Version) bool {
		return slices.ContainsFunc(these, func(word string) bool {
			return !slices.Contains(others, word) && c.mentioned(from, word) && !c.mentioned(to, word)
		})
	}
	return only(old, now, c.base, c.head) && only(now, old, c.head, c.base)
}

type mention struct {
	version *Version
	word    string
}

// mentioned reports whether a word, and not just a longer one, is in a version's text.
func (c *comparison) mentioned(v *Version, word string) bool {
	key := mention{v, word}
	if !has(c.mentions, key) {
		c.mentions[key] = false
		for file := range v.files {
			c.mentions[key] = c.mentions[key] || containsWord(file.Text, word)
		}
	}
	return c.mentions[key]
}

// provedBefore reports whether the base has a site's step, whole, finds nothing
// wrong with it, and proves it right by its rule.
func (c *comparison) provedBefore(s *Site) bool {
	if base := c.funcs.toBase[s.Func]; s.AtEnd && base != nil {
		return !slices.ContainsFunc(c.base.Sites, func(b *Site) bool { return b.Func == base && b.AtEnd })
	}
	old := c.otherStep(s.Func, s.Step)
	return old != nil && len(old.Opaque) == 0 && !slices.ContainsFunc(c.base.Sites, func(b *Site) bool {
		sameStep := b.Func == c.funcs.toBase[s.Func] && compiled(b.Func, b.Step) == old
		unproved := b.Rule == s.Rule && (overlap(b, s) || !c.unchanged(s))
		return sameStep && (unproved || b.Severity != rules.Note)
	}) && !c.oracle.Assumed(c.funcs.toBase[s.Func], old, s.Rule)
}
