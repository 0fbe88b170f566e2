package config

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"regexp"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/stepcheck/stepcheck/internal/source"
)

// decode returns the file as UTF-8 with LF line ends, indented with spaces.
func decode(data []byte) (string, *Error) {
	if len(data) > MaxSize {
		return "", mistake(1, "the file is larger than the limit of %d KiB", MaxSize>>10)
	}
	text := strings.TrimPrefix(fromUTF16(data), "\ufeff")
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(text)

	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !utf8.ValidString(line) {
			return "", mistake(i+1, "invalid encoding; save the file as UTF-8")
		}
		if at := strings.IndexFunc(line, unprintable); at >= 0 {
			r, _ := utf8.DecodeRuneInString(line[at:])
			return "", mistake(i+1, "the character %U is not allowed; save the file as UTF-8 text", r)
		}
		if conflictMarker.MatchString(line) {
			return "", mistake(i+1, "merge-conflict marker; resolve the conflict")
		}
		// YAML forbids tabs here. Two columns put a key under the first key of a list item.
		rest := strings.TrimLeft(line, " \t")
		lines[i] = strings.ReplaceAll(line[:len(line)-len(rest)], "\t", "  ") + rest
	}
	return strings.Join(lines, "\n"), nil
}

var conflictMarker = regexp.MustCompile(`^(?:<{7}|={7}|>{7}|\|{7})(?: |$)`)

// unprintable reports the characters that YAML rejects or takes for line ends.
func unprintable(r rune) bool {
	return r != '\t' && unicode.IsControl(r) || r == '\u2028' || r == '\u2029' || r == 0xfffe || r == 0xffff
}

// fromUTF16 converts UTF-16, which it knows by a byte-order mark or by the zero
// byte of a first character in ASCII. It returns anything else unchanged. A
// broken code unit comes out as invalid UTF-8.
func fromUTF16(data []byte) string {
	var order binary.ByteOrder
	switch {
	case len(data) < 2:
		return string(data)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), data[0] != 0 && data[1] == 0:
		order = binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), data[0] == 0 && data[1] != 0:
		order = binary.BigEndian
	default:
		return string(data)
	}
	text, bad := source.DecodeUTF16(data, order)
	if bad >= 0 {
		return text + "\xff"
	}
	return text
}

// document returns the root of the one YAML document in text, or nil if it is empty.
func document(text string) (*yaml.Node, *Error) {
	docs, err := documents(text)
	if err != nil {
		return nil, mistake(faultyLine(text), "invalid YAML: %s", yamlPrefix.ReplaceAllString(err.Error(), ""))
	}
	var root *yaml.Node
	for _, doc := range docs {
		switch {
		case len(doc.Content) == 0 || isNull(doc.Content[0]):
		case root != nil:
			return nil, mistake(doc.Line, `a second YAML document starts here; remove the "---"`)
		default:
			root = doc.Content[0]
		}
	}
	return root, nil
}

func documents(text string) ([]*yaml.Node, error) {
	var docs []*yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		doc := new(yaml.Node)
		if err := decoder.Decode(doc); errors.Is(err, io.EOF) {
			return docs, nil
		} else if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
	}
}

var yamlPrefix = regexp.MustCompile(`^yaml: (?:line \d+: )?`)

// faultyLine finds the line of a syntax error. The YAML library gives no line
// for some errors, and for others that of the enclosing block, so this looks
// for the shortest run of lines that fails as the whole text does.
func faultyLine(text string) int {
	failure := func(text string) string {
		if _, err := documents(text); err != nil {
			return yamlPrefix.ReplaceAllString(err.Error(), "")
		}
		return ""
	}
	whole := failure(text)
	lines := strings.SplitAfter(text, "\n")
	return 1 + sort.Search(len(lines)-1, func(i int) bool {
		return failure(strings.Join(lines[:i+1], "")) == whole
	})
}
