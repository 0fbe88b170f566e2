package model

import (
	"encoding/binary"
	"hash/crc32"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// A digester collects the bytes that a digest is of.
type digester struct {
	data             []byte
	ieee, castagnoli uint32 // the checksums of the bytes before data
}

func (d *digester) flush() {
	d.ieee = crc32.Update(d.ieee, crc32.IEEETable, d.data)
	d.castagnoli = crc32.Update(d.castagnoli, crc32.MakeTable(crc32.Castagnoli), d.data)
	d.data = d.data[:0]
}

// sum returns the digest and starts anew. It joins two checksums that the
// processor computes, so it costs next to nothing and is the same in every run.
func (d *digester) sum() uint64 {
	d.flush()
	sum := uint64(d.ieee)<<32 | uint64(d.castagnoli)
	d.ieee, d.castagnoli = 0, 0
	return sum
}

func (d *digester) number(n uint64) { d.data = binary.AppendUvarint(d.data, n) }

func (d *digester) texts(texts ...string) {
	const plenty = 4096
	if len(d.data) > plenty {
		d.flush()
	}
	d.number(uint64(len(texts)))
	for _, t := range texts {
		d.number(uint64(len(t)))
		d.data = append(d.data, t...)
	}
}

func (d *digester) flags(flags ...bool) {
	var bits uint64
	for _, f := range flags {
		if bits <<= 1; f {
			bits |= 1
		}
	}
	d.number(bits)
}

func (d *digester) typ(t *ir.Type) {
	if d.flags(t == nil); t == nil {
		return
	}
	d.number(uint64(t.Kind)<<8 | uint64(t.Basis))
	d.texts(t.Name)
	d.flags(t.Bounded, t.Loose, t.Selected)
	d.number(math.Float64bits(t.Min))
	d.number(math.Float64bits(t.Max))
	d.number(uint64(len(t.Args)))
	for _, arg := range t.Args {
		d.typ(arg)
	}
	d.fields(t.Fields)
}

func (d *digester) fields(fields []ir.FieldDecl) {
	d.number(uint64(len(fields)))
	for _, f := range fields {
		d.texts(f.Name)
		d.flags(f.Optional)
		d.number(uint64(f.Basis))
		d.typ(f.Type)
	}
}

func (d *digester) params(params ...ir.Param) {
	d.number(uint64(len(params)))
	for _, p := range params {
		d.texts(p.Name)
		d.flags(p.Optional, p.Rest)
		d.typ(p.Type)
	}
}

func (d *digester) function(fn *ir.Func) {
	d.texts(fn.Name, fn.Owner, fn.Header.Text(), fn.Source.Text())
	d.number(uint64(fn.Kind)<<8 | uint64(fn.Notation))
	c := fn.Conventions
	d.flags(fn.Library, fn.Amends, fn.Continued, fn.SkipReturnChecks, fn.Receiver != nil, fn.Misspelt != nil,
		c.ImplicitCompletions, c.ImplicitEvaluation, c.ImplicitPropagation, c.UntypedNumbers)
	if fn.Receiver != nil {
		d.params(*fn.Receiver)
	}
	d.params(fn.Params...)
	d.params(fn.Declared...)
	d.typ(fn.Result)
	for _, form := range fn.Forms {
		d.texts(form.Text)
	}
	for _, patch := range fn.Patches {
		d.texts(patch.StepID, patch.Source.Text())
	}
}

// digestProgram sets the digests of a program and of its Funcs.
func digestProgram(p *ir.Program) {
	var d digester
	jobs := []func(){func() { d.typeModel(p) }}
	for share := range slices.Chunk(p.Funcs, 512) {
		jobs = append(jobs, func() {
			var each digester
			for _, fn := range share {
				each.function(fn)
				fn.Digest = each.sum()
			}
		})
	}
	parallel.Do(jobs...)
	for _, fn := range p.Funcs {
		if fn.Kind == ir.Shorthand {
			d.number(fn.Digest)
		}
	}
	p.Digest = d.sum()
	for _, directed := range p.Directed {
		d.function(directed.Header)
		directed.Header.Digest = d.sum()
	}
}

// typeModel adds all that any algorithm may depend on, but for shorthands.
func (d *digester) typeModel(p *ir.Program) {
	d.flags(p.Partial, p.Incomplete)
	for _, on := range p.Unmet {
		d.texts(on.Library)
		d.flags(on.Stacked)
	}
	d.texts(p.Completion.Type, p.Completion.Value, p.Completion.Target, p.Completion.NoTarget)
	for _, k := range p.Kinds {
		d.texts(k.Name, k.Parent)
		d.flags(k.Object, k.Exotic, k.Open, k.Extensible)
		d.number(uint64(k.Basis))
		d.fields(k.Fields)
	}
	for _, name := range slices.Sorted(maps.Keys(p.Types)) {
		d.texts(name)
		d.typ(p.Types[name])
	}
	d.texts(slices.Sorted(maps.Keys(p.FieldNames))...)
	for _, list := range p.SlotLists {
		d.texts(list...)
	}
	for _, n := range p.Grammar.Nonterminals {
		for _, form := range n.Forms {
			d.texts(form.Text)
			d.flags(form.Forbidden, form.Guarded)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(p.Tables)) {
		d.table(id, p.Tables[id])
	}
}

// table adds a table's cells, but for its columns of prose.
func (d *digester) table(id string, t *ir.Table) {
	d.texts(id)
	d.texts(t.Columns...)
	for i, heading := range t.Columns {
		if i > 0 && slices.Contains([]string{"meaning", "description", "purpose"}, strings.ToLower(heading)) {
			continue
		}
		for _, row := range t.Rows {
			if i < len(row) {
				d.texts(row[i].Text())
			}
		}
	}
}
