package syntax

import (
	"errors"
	"fmt"
)

// An Error says that a text is not in the language.
type Error struct {
	Source  *Source
	Offset  int
	Message string
}

func (e *Error) Error() string {
	line, column := e.Source.Position(e.Offset)
	if e.Source.Name == "" {
		return fmt.Sprintf("%d:%d: %s", line, column, e.Message)
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.Source.Name, line, column, e.Message)
}

// The reasons for which a text is neither accepted nor rejected.
var (
	ErrBudget  = errors.New("parsing is over its budget")
	ErrGrammar = errors.New("the grammar cannot be run")
)

func overBudget(reason string) fault { return fault{fmt.Errorf("%w: %s", ErrBudget, reason)} }

// catch turns a fault into an error. It must be deferred.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case fault:
		*err = r.err
	default:
		panic(r)
	}
}
