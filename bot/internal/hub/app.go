package hub

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/bradleyfalzon/ghinstallation/v2"
	"github.com/google/go-github/v60/github"
)

// An App is a GitHub App. Its methods may be called concurrently.
type App struct {
	host *Host
	id   int64
	own  *transport // for what the App asks in its own name
	jwt  *ghinstallation.AppsTransport
	slug atomic.Pointer[string]

	mu            sync.Mutex
	installations map[int64]*installation
}

// App returns the App with an ID and a private key in PEM.
func (h *Host) App(id int64, key []byte) (*App, error) {
	a := &App{host: h, id: id, own: &transport{host: h}, installations: map[int64]*installation{}}
	var err error
	if a.jwt, err = ghinstallation.NewAppsTransport(a.own, id, key); err != nil {
		return nil, fmt.Errorf("the App's private key: %w", err)
	}
	a.jwt.BaseURL = h.api.String()
	return a, nil
}

// Login returns the account under which the App writes.
func (a *App) Login(ctx context.Context) (string, error) {
	if a.slug.Load() == nil {
		app, _, err := a.host.client(a.jwt).Apps.Get(ctx, "")
		if err != nil {
			return "", err
		}
		a.slug.Store(new(app.GetSlug()))
	}
	return *a.slug.Load() + "[bot]", nil
}

// Repo returns a repository as an installation of the App sees it.
func (a *App) Repo(installationID int64, owner, name string) *Repo {
	a.mu.Lock()
	defer a.mu.Unlock()
	i := a.installations[installationID]
	if i == nil {
		i = &installation{next: &transport{host: a.host, installation: installationID}}
		i.newSource = func() *ghinstallation.Transport {
			jwt := *a.jwt // ghinstallation writes to it
			return ghinstallation.NewFromAppsTransport(&jwt, installationID)
		}
		a.installations[installationID] = i
	}
	return &Repo{host: a.host, client: a.host.client(i), owner: owner, name: name, appID: a.id, token: i.token, login: a.Login}
}

// A Delivery is one attempt by GitHub to send an event to the App.
type Delivery struct {
	ID       int64
	GUID     string // the same in every attempt
	At       time.Time
	Accepted bool
}

// Deliveries lists the attempts since a time, the newest first.
func (a *App) Deliveries(ctx context.Context, since time.Time) ([]Delivery, error) {
	var deliveries []Delivery
	client, opts := a.host.client(a.jwt), &github.ListCursorOptions{PerPage: 100}
	for range maxPages {
		page, response, err := client.Apps.ListHookDeliveries(ctx, opts)
		if err != nil {
			return nil, err
		}
		for _, d := range page {
			if d.GetDeliveredAt().Before(since) {
				return deliveries, nil
			}
			deliveries = append(deliveries, Delivery{d.GetID(), d.GetGUID(), d.GetDeliveredAt().Time, d.GetStatusCode()/100 == 2})
		}
		if opts.Cursor = response.Cursor; opts.Cursor == "" {
			break
		}
	}
	return deliveries, nil
}

// Redeliver asks GitHub to send a delivery again.
func (a *App) Redeliver(ctx context.Context, id int64) error {
	_, _, err := a.host.client(a.jwt).Apps.RedeliverHookDelivery(ctx, id)
	if _, accepted := errors.AsType[*github.AcceptedError](err); accepted {
		return nil // go-github makes an error of every 202
	}
	return err
}
