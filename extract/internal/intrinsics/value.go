package intrinsics

import (
	"math"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

var (
	stringValue   = pattern(`^(?:the String (?:value )?)?\*?"([^"]*)"`)
	namedValue    = pattern(`^(?:the (?:intrinsic object |well-known symbol )?)?(?:%(` + path + `)%((?:\.\w+)*)|(@@\w+))(.*)`)
	starredValue  = pattern(`^\*([^*]+)\*`)
	approximation = pattern(`approximately (\d[\d.]*)(?: × 10(-?\d+))?`)
	columnValue   = pattern(`^the ([\w ]+) value specified in`)
	attribute     = pattern(`\[\[(Writable|Enumerable|Configurable)\]\]: \*(true|false)\*`)
)

func objectNamed(name string) ir.Initial { return ir.Initial{Kind: ir.InitialObject, Text: name} }

// symbolName reads "%Symbol.iterator%" or "@@iterator". It returns "" for other words.
func symbolName(words string) string {
	if name, ok := strings.CutPrefix(words, "@@"); ok {
		return "Symbol." + name
	}
	if strings.HasPrefix(words, "%Symbol.") && words != "%Symbol.prototype%" {
		return strings.Trim(words, "%")
	}
	return ""
}

// value reads a value that may depend on which member of a family the clause describes.
func (c *clause) value(words string) ir.Initial {
	if c.family == nil {
		return readValue(words)
	}
	if m := columnValue().FindStringSubmatch(words); m != nil {
		return readLiteral(c.family.cell(c.member, m[1]))
	}
	switch {
	case strings.Contains(words, "constructor name"), strings.Contains(words, "name of the constructor"):
		return ir.Initial{Kind: ir.InitialString, Text: c.member}
	case strings.HasSuffix(c.title, ".constructor"):
		return objectNamed(c.member)
	}
	return readValue(words)
}

// readValue reads the value with which some words start.
func readValue(words string) ir.Initial {
	if m := stringValue().FindStringSubmatch(words); m != nil {
		return ir.Initial{Kind: ir.InitialString, Text: m[1]}
	}
	if m := namedValue().FindStringSubmatch(words); m != nil {
		if name := symbolName(m[3]) + symbolName("%"+m[1]+"%"); name != "" {
			return ir.Initial{Kind: ir.InitialSymbol, Text: name}
		}
		if strings.HasPrefix(m[4], " prototype object") {
			return objectNamed(m[1] + ".prototype")
		}
		return objectNamed(m[1] + m[2])
	}
	if m := starredValue().FindStringSubmatch(words); m != nil {
		return readLiteral(m[1])
	}
	if m := approximation().FindStringSubmatch(words); m != nil {
		if m[2] != "" {
			return readLiteral(m[1] + "e" + m[2])
		}
		return readLiteral(m[1])
	}
	switch {
	case strings.HasPrefix(words, "the empty String"):
		return ir.Initial{Kind: ir.InitialString}
	case strings.HasSuffix(words, ".[[GlobalThisValue]]"):
		return ir.Initial{Kind: ir.InitialGlobalThis}
	}
	return readLiteral(words)
}

func readLiteral(text string) ir.Initial {
	switch text {
	case "undefined":
		return ir.Initial{Kind: ir.InitialUndefined}
	case "null":
		return ir.Initial{Kind: ir.InitialNull}
	case "true":
		return ir.Initial{Kind: ir.InitialTrue}
	case "false":
		return ir.Initial{Kind: ir.InitialFalse}
	case "NaN":
		return ir.Initial{Kind: ir.InitialNumber, Number: math.NaN()}
	}
	if n, err := strconv.ParseFloat(strings.Replace(text, "∞", "Inf", 1), 64); err == nil {
		return ir.Initial{Kind: ir.InitialNumber, Number: n}
	}
	return ir.Initial{}
}

// attributes are those of a property.
type attributes struct{ writable, enumerable, configurable bool }

func attributesOf(p *ir.Property) attributes {
	return attributes{p.Writable, p.Enumerable, p.Configurable}
}

// with returns the attributes as a sentence changes them.
func (a attributes) with(sentence string) attributes {
	for _, m := range attribute().FindAllStringSubmatch(sentence, -1) {
		switch on := m[2] == "true"; m[1] {
		case "Writable":
			a.writable = on
		case "Enumerable":
			a.enumerable = on
		default:
			a.configurable = on
		}
	}
	return a
}

func (a attributes) apply(p *ir.Property) {
	p.Writable, p.Enumerable, p.Configurable = a.writable, a.enumerable, a.configurable
}
