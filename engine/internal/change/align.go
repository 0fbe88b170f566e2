package change

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// maxAligned bounds the product of the lengths of two blocks whose common instructions are sought.
const maxAligned = 1 << 20

// An alignment pairs the instructions of an algorithm with those of its next version.
type alignment struct {
	base, head side
	same       map[ir.Instr]ir.Instr // the head's for each of the base's that is unchanged
	edits      []edit
}

// An edit is a place at which the versions differ.
type edit struct {
	// anchor is an instruction of the base that every run reaches which the edit can affect.
	// If it is nil, that is any run that calls the algorithm.
	anchor ir.Instr
	// added is the head's instruction. It is nil if the anchor is only removed, and near then stands close by.
	added, near ir.Instr
	replaces    bool // added takes the place of the anchor
	shape       shape
}

type side struct {
	*version
	aliases []string
}

func (s side) shapes(block ir.Block) []shape {
	shapes := make([]shape, len(block))
	for i, in := range block {
		shapes[i] = s.shapeOf(in, s.aliases)
	}
	return shapes
}

// align compares two versions of an algorithm. Any pairing of their aliases is sound, so it takes the better of two.
func align(base, head *version, before, after *ir.Func) *alignment {
	var best *alignment
	for _, byName := range []bool{false, true} {
		a := &alignment{
			base: side{base, aliases(before, after, byName)}, head: side{head, aliases(after, before, byName)}, same: map[ir.Instr]ir.Instr{},
		}
		a.blocks(blockOf(before), blockOf(after), nil, nil)
		if best == nil || len(a.edits) < len(best.edits) {
			best = a
		}
		if len(best.edits) == 0 {
			break
		}
	}
	return best
}

func blockOf(fn *ir.Func) ir.Block {
	if fn == nil || fn.Body() == nil {
		return nil
	}
	return fn.Body().Block
}

// aliases names the slots of an algorithm. A parameter goes by its place, and an input by its name. Any other
// alias goes by its place too or, with byName, by its name if the other version has that as such an alias.
func aliases(fn, other *ir.Func, byName bool) []string {
	if blockOf(fn) == nil {
		return nil
	}
	body, kept := fn.Body(), map[string]bool{}
	if byName && blockOf(other) != nil {
		for _, name := range other.Body().Slots[boundOnEntry(other):] {
			kept[name] = true
		}
	}
	names, next := slices.Clone(body.Slots), 0
	for i, name := range names {
		isInput := strings.HasSuffix(name, "|") || slices.ContainsFunc(body.Inputs, func(in ir.Input) bool { return in.Slot == i })
		if i < boundOnEntry(fn) {
			names[i] = "parameter " + strconv.Itoa(i)
		} else if !isInput && !kept[name] {
			names[i] = "alias " + strconv.Itoa(next)
			next++
		}
	}
	return names
}

func boundOnEntry(fn *ir.Func) int {
	if fn.Receiver != nil {
		return len(fn.Params) + 1
	}
	return len(fn.Params)
}

// blocks aligns two blocks. outer and near are the instructions that hold them, if any.
func (a *alignment) blocks(before, after ir.Block, outer, near ir.Instr) {
	old, now := a.base.shapes(before), a.head.shapes(after)
	i, j := 0, 0
	for _, common := range append(commonShapes(old, now), [2]int{len(old), len(now)}) {
		for i < common[0] || j < common[1] {
			switch removed, added := i < common[0], j < common[1]; {
			case removed && added && reflect.TypeOf(before[i]) == reflect.TypeOf(after[j]) && len(old[i].blocks) == len(now[j].blocks):
				a.edits = append(a.edits, edit{anchor: before[i], added: after[j], replaces: true, shape: now[j]})
				a.within(before[i], after[j], old[i], now[j])
				i, j = i+1, j+1
			case added && common[1]-j >= common[0]-i:
				a.add(after[j], now[j], at(before, i, outer))
				j++
			default:
				a.edits = append(a.edits, edit{anchor: before[i], near: at(after, j, near)})
				i++
			}
		}
		if i < len(old) {
			a.same[before[i]] = after[j]
			a.within(before[i], after[j], old[i], now[j])
			i, j = i+1, j+1
		}
	}
}

func (a *alignment) within(before, after ir.Instr, old, now shape) {
	for k := range old.blocks {
		a.blocks(old.blocks[k], now.blocks[k], before, after)
	}
}

// add records a new instruction, with all that it holds.
func (a *alignment) add(in ir.Instr, s shape, anchor ir.Instr) {
	a.edits = append(a.edits, edit{anchor: anchor, added: in, shape: s})
	for _, block := range s.blocks {
		for i, inner := range a.head.shapes(block) {
			a.add(block[i], inner, anchor)
		}
	}
}

// at returns an instruction that every run reaches which gets to a place in a block.
func at(block ir.Block, i int, outer ir.Instr) ir.Instr {
	if len(block) == 0 {
		return outer
	}
	return block[min(i, len(block)-1)]
}

// commonShapes returns the places of a longest common subsequence.
func commonShapes(a, b []shape) (common [][2]int) {
	start := 0
	for ; start < min(len(a), len(b)) && a[start].text == b[start].text; start++ {
		common = append(common, [2]int{start, start})
	}
	a, b = a[start:], b[start:]
	if len(a)*len(b) == 0 || len(a)*len(b) > maxAligned {
		return common
	}
	width := len(b) + 1
	longest := make([]int32, (len(a)+1)*width) // of what follows each pair of places
	for i := range slices.Backward(a) {
		for j := range slices.Backward(b) {
			if longest[i*width+j] = max(longest[(i+1)*width+j], longest[i*width+j+1]); a[i].text == b[j].text {
				longest[i*width+j] = longest[(i+1)*width+j+1] + 1
			}
		}
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i].text == b[j].text:
			common = append(common, [2]int{start + i, start + j})
			i, j = i+1, j+1
		case longest[(i+1)*width+j] >= longest[i*width+j+1]:
			i++
		default:
			j++
		}
	}
	return common
}
