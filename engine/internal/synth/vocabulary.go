package synth

import (
	_ "embed"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// A vocabulary has phrases in named sections. vocabulary/javascript.txt describes their form.
type vocabulary map[string]*lottery[phrase]

// A phrase is a text with holes. Its pieces are text and the name of a hole by turns.
type phrase []string

var (
	//go:embed vocabulary/javascript.txt
	javaScriptPhrases string
	//go:embed vocabulary/plain.txt
	plainPhrases string

	javaScriptVocabulary = sync.OnceValue(func() vocabulary { return readVocabulary(javaScriptPhrases) })
	plainVocabulary      = sync.OnceValue(func() vocabulary { return readVocabulary(plainPhrases) })
)

var (
	weightPrefix = regexp.MustCompile(`^([0-9.]+)× `)
	holePattern  = regexp.MustCompile(`‹([^›]+)›`)
)

func readVocabulary(text string) vocabulary {
	v := vocabulary{}
	var section *lottery[phrase]
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line == "" || strings.HasPrefix(line, "//") {
			continue
		}
		if names, ok := strings.CutPrefix(line, "== "); ok {
			section = new(lottery[phrase])
			for name := range strings.SplitSeq(names, ", ") {
				v[name] = section
			}
			continue
		}
		weight := 1.0
		if match := weightPrefix.FindStringSubmatch(line); match != nil {
			weight, _ = strconv.ParseFloat(match[1], 64) // the pattern has matched a number
			line = line[len(match[0]):]
		}
		for alternative := range strings.SplitSeq(line, " ¦ ") {
			section.add(readPhrase(strings.NewReplacer("⏎", "\n", "∅", "").Replace(alternative)), weight)
		}
	}
	return v
}

func readPhrase(text string) (p phrase) {
	at := 0
	for _, match := range holePattern.FindAllStringSubmatchIndex(text, -1) {
		p, at = append(p, text[at:match[0]], text[match[2]:match[3]]), match[1]
	}
	return append(p, text[at:])
}

// holes are the texts for some holes of a phrase.
type holes map[string]string

// phrase writes one of a section. In a vocabulary that lacks the section, any value will do.
func (w *writer) phrase(section string) string { return w.phraseWith(section, nil) }

func (w *writer) phraseWith(section string, given holes) string {
	if w.vocabulary[section] == nil {
		section = "primitive"
	}
	return w.fill(w.vocabulary[section].draw(w.dice), given)
}

func (w *writer) fill(p phrase, given holes) string {
	w.work++
	var b strings.Builder
	for i, piece := range p {
		if i%2 == 1 {
			if text, ok := given[piece]; ok {
				piece = text
			} else {
				piece = w.hole(piece, given)
			}
		}
		b.WriteString(piece)
	}
	return b.String()
}

// hole fills one that the writer works out, one that names a nonterminal, or else one that names a section.
func (w *writer) hole(name string, given holes) string {
	if fill := computedHole(name); fill != nil {
		return fill(w)
	}
	if name == "quoted it" {
		return quote(given["it"])
	}
	if r := w.goal(strings.Trim(name, "|")); r != nil && name[0] == '|' {
		defer w.deeper()()
		return w.deriveAnew(r, 1+w.IntN(4))
	}
	return w.phraseWith(name, given)
}

// computedHole returns what fills a hole from clues and variables, or nil.
func computedHole(name string) func(*writer) string {
	switch name {
	case "value":
		return (*writer).value
	case "operand":
		return func(w *writer) string { return operand(w.value()) }
	case "number":
		return func(w *writer) string { return w.number(w.lead()) }
	case "string":
		return func(w *writer) string { return w.string(w.lead()) }
	case "properties":
		return func(w *writer) string { return w.properties(w.lead()) }
	case "statement":
		return (*writer).statement
	case "effect":
		return (*writer).effect
	case "key":
		return func(w *writer) string { return propertyName(w.key()) }
	case "member":
		return func(w *writer) string { return member(w.key()) }
	case "key value":
		return func(w *writer) string { return keyValue(w.key()) }
	case "variable":
		return (*writer).variableName
	case "new variable":
		return (*writer).newName
	case "built-in":
		return (*writer).intrinsic
	default:
		return nil
	}
}
