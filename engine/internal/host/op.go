package host

import (
	"encoding/base64"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/ucd"
	"github.com/stepcheck/stepcheck/internal/ir"
)

type operation func(h *Host, args []value) value

// operations returns the meanings of the phrases that refer to the host.
func (h *Host) operations() map[ir.Opcode]interp.StandIn { return h.bind(hostOperations()) }

// formulas returns those that keep nothing: most refer to other standards.
func (h *Host) formulas() map[ir.Opcode]interp.StandIn {
	return h.bind(textOperations, numberOperations, map[ir.Opcode]operation{
		ir.OpIntrinsic:    (*Host).findIntrinsic,
		ir.OpReadShared:   (*Host).readShared,
		ir.OpAgent:        func(h *Host, _ []value) value { return h.run.cluster.current.record },
		ir.OpHostSupports: func(*Host, []value) value { return interp.True },
	})
}

func (h *Host) bind(groups ...map[ir.Opcode]operation) map[ir.Opcode]interp.StandIn {
	table := map[ir.Opcode]interp.StandIn{}
	for _, group := range groups {
		for code, run := range group {
			table[code] = func(_ *interp.Machine, args []value) value { return run(h, args) }
		}
	}
	return table
}

func hostOperations() map[ir.Opcode]operation {
	return map[ir.Opcode]operation{
		ir.OpNewError:         (*Host).errorOfStep,
		ir.OpCreateIntrinsics: (*Host).makeIntrinsics,
		ir.OpHostGlobals:      (*Host).defineGlobals,
		ir.OpDefineFrom:       (*Host).defineFrom,
		ir.OpGlobalNames:      (*Host).globalNames,
		ir.OpGlobalProperty:   (*Host).globalProperty,
		ir.OpWaiterList:       (*Host).waiterList,
		ir.OpSuspendAgent:     (*Host).suspendAgent,

		ir.OpNow: func(h *Host, _ []value) value { return interp.Integer(int64(h.readClock())) },
		ir.OpAgentList: func(h *Host, args []value) value {
			name := args[0].GoString()
			if _, ok := h.run.lists[name]; !ok {
				h.run.lists[name] = h.m.NewList()
			}
			return h.run.lists[name]
		},
		ir.OpCritical: func(h *Host, args []value) value {
			h.run.cluster.current.critical = args[0] == interp.True
			return value{}
		},
		ir.OpWakeAgent: func(h *Host, args []value) value {
			h.run.cluster.agents[args[0].Int()].until = 0
			return value{}
		},
		ir.OpEpochDays:  (*Host).epochDays,
		ir.OpParseDate:  func(_ *Host, args []value) value { return interp.Number(parseDate(args[0].GoString())) },
		ir.OpFormatDate: func(_ *Host, args []value) value { return interp.String(formatDate(int64(args[0].Float()))) },
		ir.OpIsJSON:     (*Host).isJSON,
	}
}

var textOperations = map[ir.Opcode]operation{
	ir.OpLowerCase: func(h *Host, args []value) value { return h.like(args[0], ucd.Lower(args[0].CodePoints())) },
	ir.OpUpperCase: func(h *Host, args []value) value { return h.like(args[0], ucd.Upper(args[0].CodePoints())) },
	ir.OpNormalize: func(h *Host, args []value) value {
		normal, ok := ucd.Normalize(args[0].CodePoints(), args[1].GoString())
		if !ok {
			h.m.Fail(args[1].GoString() + " is no normalization form")
		}
		return h.like(args[0], normal)
	},
	ir.OpFoldCase: func(_ *Host, args []value) value {
		if points := args[0].CodePoints(); len(points) == 1 && ucd.Fold(points[0]) != points[0] {
			return interp.CodePoint(ucd.Fold(points[0]))
		}
		return args[0]
	},
	ir.OpFoldable: func(*Host, []value) value { return charSet(ucd.Set{Ranges: ucd.Foldable()}) },
	ir.OpCaseVariants: func(_ *Host, args []value) value {
		var ranges []ucd.Range
		for _, r := range args[0].CharSet().Ranges() {
			ranges = append(ranges, ucd.Range(r))
		}
		return charSet(ucd.Set{Ranges: ucd.CaseVariants(ranges)})
	},
	ir.OpUnicodeSet: func(h *Host, args []value) value {
		set, err := ucd.Lookup(args[0].GoString(), args[1].GoString())
		if err != nil {
			h.m.GiveUp(err.Error())
		}
		return charSet(set)
	},
	ir.OpUnicodeValue: func(h *Host, args []value) value {
		name, err := ucd.Value(args[0].GoString(), args[1].GoString())
		if err != nil {
			h.m.GiveUp(err.Error())
		} else if name == "" {
			return interp.Undefined
		}
		return interp.String(name)
	},
	ir.OpEncodeUTF8: func(h *Host, args []value) value { return h.byteList(utf8.AppendRune(nil, rune(args[0].Int()))) },
	ir.OpDecodeUTF8: func(h *Host, args []value) value {
		bytes := h.bytesOf(args[0])
		if r, size := utf8.DecodeRune(bytes); size == len(bytes) && size > 0 && utf8.Valid(bytes) {
			return interp.CodePoint(r)
		}
		return interp.Undefined
	},
	ir.OpEncodeBase64: func(h *Host, args []value) value {
		encoding := base64.StdEncoding
		if args[1] == interp.True {
			encoding = base64.URLEncoding
		}
		if args[2] != interp.True {
			encoding = encoding.WithPadding(base64.NoPadding)
		}
		return interp.Text([]rune(encoding.EncodeToString(h.bytesOf(args[0]))))
	},
	ir.OpDecodeBase64: func(h *Host, args []value) value {
		bytes, err := base64.StdEncoding.DecodeString(args[0].GoString())
		if err != nil {
			h.m.Fail("the step needs whole groups of base64, but has " + h.m.Describe(args[0]))
		}
		return h.byteList(bytes)
	},
}

// like returns some code points as a String if the model is one.
func (h *Host) like(model value, points []rune) value {
	h.m.Spend(len(points))
	text := interp.Text(points)
	if model.Kind() == interp.KindString {
		return interp.StringOf(text.Units())
	}
	return text
}

func charSet(set ucd.Set) value {
	ranges := make([]interp.CharRange, len(set.Ranges))
	for i, r := range set.Ranges {
		ranges[i] = interp.CharRange(r)
	}
	return interp.NewCharSet(ranges, set.Strings)
}

func (h *Host) byteList(bytes []byte) value {
	items := make([]value, len(bytes))
	for i, b := range bytes {
		items[i] = interp.Integer(int64(b))
	}
	return h.m.NewList(items...)
}

func (h *Host) bytesOf(list value) []byte {
	items := h.m.Items(list)
	bytes := make([]byte, len(items))
	for i, item := range items {
		bytes[i] = byte(item.Int())
	}
	return bytes
}
