package intrinsics_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

const frozen = `This property has the attributes { [[Writable]]: *false*, [[Enumerable]]: *false*, [[Configurable]]: *false* }.`

const toys = `
<emu-table id="symbols"><table><tr><th>Specification Name</th><th>[[Description]]</th></tr>
<tr><td>%Symbol.spin%</td><td>*"Symbol.spin"*</td></tr><tr><td>@@wind</td><td>*"Symbol.wind"*</td></tr></table></emu-table>
<emu-clause id="global"><h1>Value Properties of the Global Object</h1>
<emu-clause id="far"><h1>Far</h1><p>The value of ` + "`Far`" + ` is *+∞*<sub>𝔽</sub>. ` + frozen + `</p></emu-clause>
</emu-clause>
<emu-clause id="top"><h1>The Top Constructor</h1><ul><li>is <dfn>%Top%</dfn>.</li>
<li>is the initial value of the *"Top"* property of the global object.</li></ul></emu-clause>
builtin Top ( _size_, _colour_ [ , _hum_ ] )
  1. Return _size_.
<emu-clause id="top-prototype"><h1>Properties of the Top Prototype Object</h1><ul>
<li>is an Array exotic object.</li><li>has a [[Turns]] internal slot whose value is *+0*<sub>𝔽</sub>.</li></ul></emu-clause>
<emu-clause id="drag"><h1>Top.DRAG</h1><p>The Number value for the drag, which is approximately 2.5 × 10<sup>-3</sup>.</p></emu-clause>
<emu-clause id="luck"><h1>Top.LUCK</h1><p>The value of this property is whatever you wish.</p></emu-clause>
builtin Top.prototype.whip ( _force_, ..._more_ )
  1. Return _force_.
builtin get Top.prototype.speed
  1. Return *1*<sub>𝔽</sub>.
<emu-clause id="spin"><h1>Top.prototype [ %Symbol.spin% ] ( )</h1>
<p>The initial value of the %Symbol.spin% property is %Top.prototype.whip%.</p></emu-clause>
<emu-clause id="wind"><h1>Top.prototype [ @@wind ] ( _key_ )</h1><p>This async method performs the following steps when called:</p>
<emu-alg>
  1. Return _key_.
</emu-alg><p>The *"length"* property of this method is *4*<sub>𝔽</sub>.</p></emu-clause>
<emu-clause id="dice"><h1>Dice</h1>
<emu-table id="dice-table"><table><tr><th>Name</th><th>Face Count</th></tr><tr><td>Cube</td><td>6</td></tr>
<tr><td>Coin</td><td>2</td></tr></table></emu-table>
<p>Below, references to _Die_ should be replaced with a name from the above table.</p>
<emu-clause id="die"><h1>The _Die_ Constructors</h1><ul><li>has a [[Prototype]] internal slot whose value is %Top%.</li></ul></emu-clause>
<emu-clause id="faces"><h1>_Die_.FACES</h1><p>The value of it is the Face Count value specified in the table for _Die_.</p></emu-clause>
</emu-clause>
`

func describe(in *ir.Intrinsics) []string {
	var lines []string
	list := func(owner string, properties []*ir.Property) {
		for _, p := range properties {
			value := fmt.Sprint(p.Value.Text, p.Value.Number)
			if p.IsAccessor() {
				value = p.Get.Name
			}
			lines = append(lines, fmt.Sprintf("%s has %s: %s, %t %t", owner, p.Key, value, p.Writable, p.Configurable))
		}
	}
	for _, o := range in.Objects {
		line := fmt.Sprintf("%s < %s %s", o.Name, o.Prototype.Text, o.Exotic)
		for _, slot := range o.Slots {
			line += " [[" + slot.Name + "]]"
		}
		if f := o.Function; f != nil {
			line += fmt.Sprintf(" %s %s/%d new=%t async=%t steps=%t", f.Prefix, f.Name, f.Length, f.Constructor, f.Async, f.Steps != nil)
		}
		lines = append(lines, strings.Join(strings.Fields(line), " "))
		list(o.Name, o.Properties)
	}
	list("global", in.Globals)
	for _, span := range in.Unread {
		lines = append(lines, "unread "+span.Text())
	}
	return lines
}

func TestRead(t *testing.T) {
	want := []string{
		"Top < Top/2 new=true async=false steps=true",
		"Top has DRAG: 0.0025, true true",
		"Top has prototype: Top.prototype0, true true",
		"Top.prototype < Array exotic object [[Turns]]",
		"Top.prototype has whip: Top.prototype.whip0, true true",
		"Top.prototype has speed: get Top.prototype.speed, false true",
		"Top.prototype has Symbol.spin: Top.prototype.whip0, true true",
		"Top.prototype has Symbol.wind: Top.prototype[Symbol.wind]0, true true",
		"Cube < Top Cube/0 new=true async=false steps=false",
		"Cube has FACES: 6, true true",
		"Coin < Top Coin/0 new=true async=false steps=false",
		"Coin has FACES: 2, true true",
		"Top.prototype.whip < whip/1 new=false async=false steps=true",
		"get Top.prototype.speed < get speed/0 new=false async=false steps=true",
		"Top.prototype[Symbol.wind] < [Symbol.wind]/4 new=false async=true steps=true",
		"global has Top: Top0, true true",
		"global has Far: +Inf, false false",
		"unread Top.LUCK",
	}
	if diff := cmp.Diff(want, describe(spectest.Link(t, toys).Program().Intrinsics())); diff != "" {
		t.Error(diff)
	}
}

func TestProposalAddsAndReplaces(t *testing.T) {
	const proposal = `
builtin Top.prototype.whip ( )
  1. Return *null*.
builtin Top.prototype.stop ( _gently_ )
  1. Return _gently_.
`
	in := spectest.Link(t, proposal, toys).Program().Intrinsics()
	if whip := in.Lookup("Top.prototype.whip").Function; whip.Steps.Library || whip.Length != 0 {
		t.Errorf("whip is still the library's: %+v", whip)
	}
	if in.Lookup("Top.prototype.stop") == nil || !in.Lookup("Top").Function.Steps.Library {
		t.Errorf("the proposal's method or the library's constructor is missing:\n%s", strings.Join(describe(in), "\n"))
	}
}
