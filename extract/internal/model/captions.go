package model

// This file tells from its caption whose fields a table lists.

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
)

var contextCaptions = phrase.NewWording[struct {
	Additional bool
	Kind       markup.Passage
}](
	"[ Additional #additional ] [ $word ] Components for [ all ] $remainder:kind",
	"[ Additional #additional ] $anything for [ all ] $contexts:kind",
	"contexts = [ $anything ] execution contexts",
)

var fieldCaptions = phrase.NewWording[struct {
	Additional, Titled, Event bool
	Name, Plural              markup.Passage
}](
	"[ Additional #additional ] Fields of [ the|a|an ] $remainder:plural #titled",
	"[ Additional #additional ] $anything:name [ Event #event ] Fields #titled",
	"[ Additional #additional ] $remainder:name",
)

// kindOfCaption returns the kind whose fields a table lists, or nil.
func (l *linker) kindOfCaption(u *unit, t *table) *kind {
	switch {
	case t.column("Component") == 0:
		return l.kindOfComponentTable(u, t)
	case t.column("Internal Slot") == 0, u.prelude && t.column("Internal Method") == 0:
		return l.kindOfSlotTable(u, t)
	case t.column("Field Name", "Field") == 0:
		return l.kindOfRecordTable(u, t)
	case t.column("Internal Method") == 0 || !t.listsMembers():
	// The first column has some other heading.
	case strings.Contains(t.Caption, "Fields"):
		return l.kindOfRecordTable(u, t)
	case strings.Contains(t.Caption, "Slots"):
		return l.kindOfSlotTable(u, t)
	}
	return nil
}

// kindOfComponentTable reads a table of an execution context's components. Steps
// read any component of the running context without a test, so the sub-kinds of
// context are not told apart.
func (l *linker) kindOfComponentTable(u *unit, t *table) *kind {
	caption, ok := contextCaptions.Match(&l.parser, plainPassage(t.Caption))
	if !ok {
		return nil
	}
	k := l.kinds.declare(u, executionContext, false, t.startTag(), t.clause)
	if name := singular(caption.Kind.Text()); caption.Additional || l.kinds.named(name) == nil {
		l.kinds.call(k, name)
	}
	return k
}

func (l *linker) kindOfRecordTable(u *unit, t *table) *kind {
	caption, _ := fieldCaptions.Match(&l.parser, plainPassage(t.Caption))
	name := caption.Name.Text() + singular(caption.Plural.Text())
	k := l.kinds.named(name)
	switch {
	case name == completionRecord:
		return nil
	case k != nil && !k.Object:
	case caption.Titled || strings.HasSuffix(name, " Record"):
		name = u.termLike(name)
	default: // "Record returned by X", after "Each Y Record has the fields defined in"
		p := t.node.Prev
		if !p.Is(markup.Paragraph) || !strings.HasSuffix(p.Child(markup.Defined).Text(), " Record") {
			return nil
		}
		name = p.Child(markup.Defined).Text()
	}
	if k = l.kinds.declare(u, name, false, t.startTag(), t.clause); k.Object {
		return nil
	}
	if caption.Event {
		l.kinds.call(k, name+" event")
	}
	k.inherited = k.inherited || caption.Additional
	return k
}

// termLike returns the term that a caption's name stands for, in its own case.
func (u *unit) termLike(name string) string {
	short := strings.TrimSuffix(name, " Record")
	for _, n := range u.definitions {
		if term := n.Inner.Text(); strings.EqualFold(term, name) || strings.Contains(short, " ") && strings.EqualFold(term, short) {
			return term
		}
	}
	return name
}

var slotCaptions = phrase.NewWording[struct{ Constructor, Kind markup.Passage }](
	"< [ Additional ] Internal Slots | Properties > of $anything:constructor Instances",
	"[ Additional ] Internal Slots of $remainder:kind",
)

func (l *linker) kindOfSlotTable(u *unit, t *table) *kind {
	caption, ok := slotCaptions.Match(&l.parser, plainPassage(t.Caption))
	if !ok {
		return nil
	}
	if t.clause != nil {
		if title, _ := slotCaptions.Match(&l.parser, t.clause.heading.Passage()); !title.Constructor.IsEmpty() {
			caption = title
		}
	}
	if !caption.Constructor.IsEmpty() {
		return l.kinds.instances(u, caption.Constructor.Text(), t.startTag(), t.clause)
	}
	if k := l.kinds.declare(u, objectName(singular(caption.Kind.Text())), true, t.startTag(), t.clause); k.Object {
		return k
	}
	return nil
}
