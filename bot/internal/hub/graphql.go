package hub

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/google/go-github/v60/github"
)

// ErrDeclined is wrapped by the error for a GraphQL request that GitHub will not carry out.
var ErrDeclined = errors.New("GitHub declined")

// graphQL sends a query and returns its data. A refusal comes with status 200.
func graphQL[Data any](ctx context.Context, h *Host, client *github.Client, query string, variables map[string]string) (Data, error) {
	var reply struct {
		Data   Data
		Errors []struct{ Type, Message string }
	}
	request, err := client.NewRequest(http.MethodPost, h.graphQL, struct {
		Query     string            `json:"query"`
		Variables map[string]string `json:"variables,omitempty"`
	}{query, variables})
	if err == nil {
		_, err = client.Do(ctx, request, &reply)
	}
	switch {
	case Refusal(err) != 0 || Status(err) == http.StatusNotFound:
		err = fmt.Errorf("%w: %w", ErrDeclined, err)
	case err != nil || len(reply.Errors) == 0:
	case reply.Errors[0].Type == "RATE_LIMITED":
		err = &limitError{time.Now().Add(unstatedLimit)}
	default:
		err = fmt.Errorf("%w: %s: %s", ErrDeclined, reply.Errors[0].Type, reply.Errors[0].Message)
	}
	return reply.Data, err
}

// whoAmI returns the account under which a token writes.
func (h *Host) whoAmI(ctx context.Context, client *github.Client) (string, error) {
	user, _, err := client.Users.Get(ctx, "")
	if Refusal(err) != http.StatusForbidden {
		return user.GetLogin(), err
	}
	// The token is an App's or a workflow's, and may ask only through GraphQL.
	data, err := graphQL[struct{ Viewer struct{ Login string } }](ctx, h, client, `query { viewer { login } }`, nil)
	if errors.Is(err, ErrDeclined) {
		return "github-actions[bot]", nil // the likeliest
	}
	return strings.TrimSuffix(data.Viewer.Login, "[bot]") + "[bot]", err
}
