package hub

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/bradleyfalzon/ghinstallation/v2"
	"github.com/google/go-github/v60/github"

	"github.com/stepcheck/stepcheck/internal/source/git"
)

// Refusal returns the status with which GitHub refused a request that it would
// refuse again, and 0 for any other error.
func Refusal(err error) int {
	status := Status(err)
	_, limited := RetryAfter(err)
	mayPass := slices.Contains([]int{http.StatusUnauthorized, http.StatusRequestTimeout, http.StatusConflict}, status)
	if status/100 != 4 || mayPass || limited || Early(err) || Throttled(err) {
		return 0
	}
	return status
}

// ErrAbsent is wrapped by the error for a thing that GitHub has announced but does not show.
var ErrAbsent = errors.New("GitHub does not show it")

// Early reports whether an error may only mean that GitHub's API has not caught
// up with its webhook. It says the same of what is gone for good.
func Early(err error) bool {
	switch Status(err) {
	case http.StatusNotFound:
		return !says(err, "no common ancestor")
	case http.StatusUnprocessableEntity:
		return says(err, noSuchCommit, slowDiff, "not part of the pull request")
	}
	return errors.Is(err, ErrAbsent)
}

// Throttled reports whether GitHub found nothing wrong with a post but that it
// came too soon after others. It says so with the status of an invalid one.
func Throttled(err error) bool {
	return Status(err) == http.StatusUnprocessableEntity && says(err, "too quickly", "spammed", "abuse")
}

// Unplaceable reports whether a review may have been refused for the place of a comment.
func Unplaceable(err error) bool {
	return Refusal(err) == http.StatusUnprocessableEntity || says(err, slowDiff)
}

const (
	noSuchCommit = "no commit found"
	slowDiff     = "taking too long"
)

// says reports whether the reply that caused an error has any of some phrases.
func says(err error, phrases ...string) bool {
	e, ok := errors.AsType[*github.ErrorResponse](err)
	if !ok {
		return false
	}
	messages := []string{e.Message}
	for _, detail := range e.Errors {
		messages = append(messages, detail.Message, detail.Code)
	}
	text := strings.ToLower(strings.Join(messages, "\n"))
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(text, phrase) })
}

// Status returns the status of the reply that caused an error, or 0.
func Status(err error) int {
	if e, ok := errors.AsType[*github.ErrorResponse](err); ok && e.Response != nil {
		return e.Response.StatusCode
	}
	if e, ok := errors.AsType[*ghinstallation.HTTPError](err); ok && e.Response != nil {
		return e.Response.StatusCode
	}
	return 0
}

// RetryAfter reports whether an error is a rate limit, and how long it lasts.
func RetryAfter(err error) (time.Duration, bool) {
	if e, ok := errors.AsType[*limitError](err); ok {
		return max(0, time.Until(e.until)), true
	}
	if e, ok := errors.AsType[*git.RateLimitError](err); ok {
		return min(max(time.Second, e.Wait), time.Hour), true
	}
	if e, ok := errors.AsType[*github.RateLimitError](err); ok {
		return max(time.Second, time.Until(e.Rate.Reset.Time)), true
	}
	return 0, false
}
