package client_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"testing"
	"time"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

// together runs count jobs, ten at a time as Terraform does.
func together(count int, job func(i int)) {
	var group sync.WaitGroup
	for worker := range 10 {
		group.Go(func() {
			for i := worker; i < count; i += 10 {
				job(i)
			}
		})
	}
	group.Wait()
}

func TestASpentWindowIsWaitedOutBeforeAny429(t *testing.T) {
	testbed.Run(t, simulator.Options{App: http.HandlerFunc(answerOK), Latency: 20 * time.Millisecond}, func(b testbed.Bed) {
		app := b.App()
		together(600, func(int) {
			_, err := app.Do(b.T.Context(), getAs(client.Write, "/x"))
			testbed.Must(b.T, err)
		})
		testbed.Equal(b.T, "calls", testbed.Count(b.Calls(), "GET /x"), 600)
		testbed.Equal(b.T, "most at once", b.Peak(), client.DefaultMaxConcurrent)
	})
}

func TestEachWayOfAskingToWaitIsHeededByAllCallers(t *testing.T) {
	for name, refuse := range map[string]http.HandlerFunc{
		"TTL": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("X-RateLimit-TTL", "40")
			w.WriteHeader(http.StatusTooManyRequests)
		},
		"Retry-After": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", "40")
			w.WriteHeader(http.StatusTooManyRequests)
		},
		"date": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", time.Now().Add(40*time.Second).UTC().Format(http.TimeFormat))
			w.WriteHeader(http.StatusTooManyRequests)
		},
		"millis": func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "retry in 40000 millis", http.StatusTooManyRequests)
		},
	} {
		testbed.Run(t, simulator.Options{}, func(b testbed.Bed) {
			start, calls := time.Now(), 0
			b.Serve(b.T, "app.test:80", func(w http.ResponseWriter, r *http.Request) {
				if calls++; time.Since(start) < 40*time.Second {
					refuse(w, r)
				}
			})
			app := b.App(func(s *client.Settings) { s.EndpointURI, s.MaxRetries, s.MaxConcurrent = "http://app.test", 0, 1 })
			together(10, func(int) {
				_, err := app.Do(b.T.Context(), getAs(client.Write, "/x"))
				testbed.Must(b.T, err)
			})
			testbed.Equal(b.T, name+": calls", calls, 11)
			testbed.Equal(b.T, name+": wait on the fake clock", time.Since(start), 40*time.Second)
		})
	}
}

func TestAWaitPastTheTimeoutFailsAtOnceAndHoldsUpNoOtherLimit(t *testing.T) {
	testbed.Run(t, simulator.Options{Platform: "smartthings"}, func(b testbed.Bed) {
		app, start := b.App(), time.Now()
		ctx, cancel := context.WithTimeout(b.T.Context(), 5*time.Minute)
		defer cancel()
		var err error
		for range 51 {
			_, err = app.Do(ctx, get(fmt.Sprintf("/locations/%s/rooms", app.LocationID)))
		}
		testbed.Fails(b.T, err, "another 1h0m0s", "try again after")
		testbed.Equal(b.T, "rate limited", errors.Is(err, client.ErrRateLimited), true)
		_, err = app.Do(ctx, get("/devices"))
		testbed.Must(b.T, err)
		testbed.Equal(b.T, "wait on the fake clock", time.Since(start), 0)
	})
}

func TestA429ThatNamesNoWaitIsBackedOffWithoutUsingRetries(t *testing.T) {
	refusals := 8
	serving(t, func(w http.ResponseWriter, _ *http.Request) {
		if refusals--; refusals >= 0 {
			w.WriteHeader(http.StatusTooManyRequests)
		}
	}, func(b testbed.Bed) {
		start := time.Now()
		_, err := b.App(func(s *client.Settings) { s.MaxRetries = 0 }).Do(b.T.Context(), getAs(client.Write, "/x"))
		testbed.Must(b.T, err)
		testbed.Equal(b.T, "the waits grew on the fake clock", time.Since(start) > 15*time.Second, true)
	})
}
