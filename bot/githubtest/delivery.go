package githubtest

import (
	"bytes"
	"cmp"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"time"
)

// A Delivery is one attempt to send an event to the App's webhook. As on
// GitHub, one that fails is not tried again unless someone asks.
type Delivery struct {
	GUID          string // the same in every attempt
	Event, Action string
	Status        int // 0 if there was no reply
}

type delivery struct {
	Delivery
	id         int64
	at         time.Time
	redelivery bool
	payload    []byte
}

// webhookClient waits as long as GitHub does.
var webhookClient = &http.Client{Timeout: 10 * time.Second, Transport: &http.Transport{DisableKeepAlives: true}}

// SetWebhook sets the address to which events are sent. Until it is set, they
// are recorded as having had no reply.
func (s *Server) SetWebhook(url string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.webhookURL = url
}

// Deliveries returns the attempts that have ended, the oldest first.
func (s *Server) Deliveries() []Delivery {
	s.mu.Lock()
	defer s.mu.Unlock()
	var all []Delivery
	for _, d := range s.deliveries {
		all = append(all, d.Delivery)
	}
	return all
}

// Redeliver sends an event again.
func (s *Server) Redeliver(guid string) {
	s.mu.Lock()
	d := *s.deliveries[slices.IndexFunc(s.deliveries, func(d *delivery) bool { return d.GUID == guid })]
	s.mu.Unlock()
	d.redelivery = true
	s.send(d)
}

// emit sends an event. Build runs with the lock held, to make the change and
// describe it in one step.
func (r *Repo) emit(name, action, sender string, build func(event object)) {
	r.server.send(func() delivery {
		defer r.lock()()
		event := object{
			"action": action, "repository": r.json(), "sender": userJSON(cmp.Or(sender, "contributor")),
			"installation": object{"id": installationOf(r.owner)},
		}
		build(event)
		payload, err := json.Marshal(event)
		if err != nil {
			panic(err)
		}
		guid := fmt.Sprintf("00000000-0000-4000-8000-%012x", r.server.newID())
		return delivery{Delivery: Delivery{GUID: guid, Event: name, Action: action}, payload: payload}
	}())
}

func (s *Server) send(d delivery) {
	s.mu.Lock()
	url := s.webhookURL
	s.mu.Unlock()

	d.Status = 0
	if request, err := http.NewRequest(http.MethodPost, url, bytes.NewReader(d.payload)); err == nil && url != "" {
		mac := hmac.New(sha256.New, []byte(s.WebhookSecret))
		mac.Write(d.payload)
		request.Header.Set("Content-Type", "application/json")
		request.Header.Set("X-GitHub-Event", d.Event)
		request.Header.Set("X-GitHub-Delivery", d.GUID)
		request.Header.Set("X-Hub-Signature-256", "sha256="+hex.EncodeToString(mac.Sum(nil)))
		if response, err := webhookClient.Do(request); err == nil {
			response.Body.Close()
			d.Status = response.StatusCode
		}
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	d.id, d.at = s.newID(), time.Now()
	s.deliveries = append(s.deliveries, &d)
}

func (s *Server) deliveryRoutes() {
	s.route("GET", "/app/hook/deliveries", "app", func(c call) reply {
		var all []object
		for _, d := range slices.Backward(s.deliveries) {
			all = append(all, object{
				"id": d.id, "guid": d.GUID, "event": d.Event, "action": d.Action, "redelivery": d.redelivery,
				"status_code": d.Status, "status": cmp.Or(http.StatusText(d.Status), "failed to connect to host"),
				"delivered_at": d.at.UTC().Format(time.RFC3339),
			})
		}
		page, link := s.page(c, "cursor", all)
		return reply{http.StatusOK, page, link}
	})
	s.route("POST", "/app/hook/deliveries/{id}/attempts", "app", func(c call) reply {
		i := slices.IndexFunc(s.deliveries, func(d *delivery) bool { return d.id == c.id("id") })
		if i < 0 {
			return notFound()
		}
		go s.Redeliver(s.deliveries[i].GUID)
		return reply{status: http.StatusAccepted, body: object{}}
	})
}
