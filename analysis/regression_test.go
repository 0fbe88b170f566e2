package analysis_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// Each part of the grammar is reached by one operation.
const garden = `
<emu-clause id="sec-garden"><h1>Garden</h1>
<emu-grammar type="definition">
  Plot :
    'dry' Bed[~Wet]
    'damp' Pond[+Wet]
    'wild' Weed
  Bed[Wet] :
    'rose'
    <!-- beds -->
  Pond[Wet] :
    'reed'
    <!-- ponds -->
  Weed :
    'dock'
    <!-- weeds -->
  Tree :
    'oak'
    'stump'
    <!-- trees -->
  Shrub :
    'box'
    <!-- shrubs -->
</emu-grammar>
</emu-clause>

<emu-clause id="sec-height" type="sdo"><h1>Static Semantics: Height ( ): an integer</h1><dl class="header"></dl>
on Plot : 'dry' Bed
  1. Return Height of |Bed|.
on Plot : 'damp' Pond
  1. Return Height of |Pond|.
on Plot : 'wild' Weed
  1. If |Weed| is <emu-grammar>Weed : 'dock'</emu-grammar>, return Height of |Weed|.
  1. Return 0.
on Bed : 'rose'
  1. Return 1.
on Pond : 'reed'
  1. Return 1.
on Weed : 'dock'
  1. Return 1.
on Tree : 'oak'
  1. Return 1.
on Shrub : 'box'
  1. Return 1.
</emu-clause>

op Fell ( _tree_: a |Tree| Parse Node ): an integer
  1. Return Height of _tree_.

<emu-clause id="sec-pot-records"><h1>Pot Records</h1>
<p>A <dfn>Pot Record</dfn> is a Record.</p>
<emu-table id="table-pot" caption="Pot Record Fields"><table>
<tr><th>Field Name</th><th>Value</th></tr>
<tr><td>[[Plant]]</td><td>a Parse Node</td></tr>
<tr><td>[[Soil]]</td><td>~fresh~ or ~spent~</td></tr>
<tr><td>[[Saucer]]</td><td>a Cursor Record or ~none~</td></tr>
</table></emu-table>
</emu-clause>

op Pot ( _plant_: a Parse Node ): a Pot Record
  1. Return the Pot Record { [[Plant]]: _plant_, [[Soil]]: ~fresh~, [[Saucer]]: ~none~ }.

op PotShrub ( _shrub_: a |Shrub| Parse Node ): a Pot Record
  1. Return Pot(_shrub_).

op Measure ( _pot_: a Pot Record ): an integer
  1. Return Height of _pot_.[[Plant]].

op Drain ( _pot_: a Pot Record ): an integer
  1. If _pot_.[[Soil]] is ~spent~, return 0.
  1. If _pot_.[[Saucer]] is ~none~, return 0.
  1. Return _pot_.[[Saucer]].[[Position]].

op Litres ( _amount_: a Number ): a mathematical value
  1. If _amount_ is not finite, return 0.
  1. Return ℝ(_amount_).
`

func TestWhatAChangeLeavesUnproved(t *testing.T) {
	const saucerTest = "1. If _pot_.[[Saucer]] is ~none~, return 0.\n"
	link := func(text string) *analysis.Result {
		return check(t, spectest.Link(t, withCore(t, strings.ReplaceAll(text, "'", "`"))))
	}
	base := link(garden)
	for name, c := range map[string]struct{ old, edited, want string }{
		"a production that a parameter rules out": {"<!-- beds -->", "[+Wet] 'lily'", ""},
		"one that it allows":                      {"<!-- ponds -->", "[+Wet] 'lily'", "missing-definition"},
		"one that a test rules out":               {"<!-- weeds -->", "'nettle'", ""},
		"one beside an old gap":                   {"<!-- trees -->", "'elm'", "missing-definition"},
		"an old gap reworded":                     {"'stump'", "'log'", ""},
		"one that a field may hold":               {"<!-- shrubs -->", "'holly'", "missing-definition"},
		"a test of a field taken out":             {"  " + saucerTest, "", "field"},
		"one put in other words":                  {saucerTest, "1. If _pot_.[[Soil]] is not ~fresh~, return 1.\n", ""},
		"a test for NaN taken out":                {"  1. If _amount_ is not finite, return 0.\n", "", "operand-type"},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			for _, f := range posted(analysis.Compare(base, link(strings.Replace(garden, c.old, c.edited, 1))).Findings) {
				got = append(got, f.Rule)
				if strings.Contains(f.Message, "stump") {
					t.Errorf("an old gap is named: %s", f.Message)
				}
			}
			if diff := cmp.Diff(c.want, strings.Join(got, " ")); diff != "" {
				t.Error(diff)
			}
		})
	}
}
