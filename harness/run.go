package harness

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/wssconform/wssconform/harness/internal/advice"
	"github.com/wssconform/wssconform/harness/internal/baseline"
	"github.com/wssconform/wssconform/harness/internal/dispatch"
	"github.com/wssconform/wssconform/harness/internal/grade"
	"github.com/wssconform/wssconform/harness/internal/observe"
	"github.com/wssconform/wssconform/harness/internal/selection"
	"github.com/wssconform/wssconform/harness/internal/serve"
	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/internal/version"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// DefaultJobs is how many messages are under way at once, unless Options says otherwise.
const DefaultJobs = 4

// Options are the choices of a run that are not the target's. The zero value is ready to use.
type Options struct {
	Jobs int
	// Strict makes warnings count as failures.
	Strict bool
	// Quick sends at most 200 requests for each try, and so only the cases that are worth most. The others get no result.
	Quick bool
	// Repeat is how many tries each case gets, to meet every node of a cluster. One acceptance decides.
	Repeat int
	// Progress, if set, is called after each case that was sent, never concurrently. In a quick run it counts requests.
	Progress func(done, total int)
	// Confirming, if set, is called before cases are sent again to confirm their rejections.
	Confirming func(cases int)
	// Baseline, if not nil, lists the results that are known.
	Baseline *Baseline
	// Explore is how many further messages to derive from the target's valid ones, after the cases and whatever their selection.
	// Each forgery that the endpoint is shown to take becomes a failing result of the theme "explore". The same Seed derives the same messages.
	Explore int
	Seed    uint64
	// Exploring, if set, is to those messages what Progress is to cases.
	Exploring func(done, total int)
}

// A Run is one test of a target. Its methods are safe for concurrent use.
type Run struct {
	target target.Target
	// all are the cases before any selection, and skipped those of them that the target does not declare.
	all     []vectors.Case
	skipped map[vectors.CaseID]string
	results func() Results
	stop    context.CancelCauseFunc
	// explores says that finds may be selected.
	explores bool

	mutex     sync.Mutex
	cases     []vectors.Case
	selection *Selection
	begun     bool
}

// NewRun prepares to send cases, which must include their twins. Nothing is sent before the first call of Results.
// With only some of the target's cases, the verdict is at best partial.
func NewRun(t Target, cases []vectors.Case, options Options) *Run {
	ctx, stop := context.WithCancelCause(context.Background())
	run := &Run{target: target.Target(t), all: slices.Clone(cases), stop: stop, explores: options.Explore > 0}
	run.cases = run.all
	_, run.skipped = selection.Plan(run.target, cases)
	run.results = sync.OnceValue(func() Results { return run.execute(ctx, options) })
	return run
}

// Cases lists the cases of the run, in the order of its results.
func (r *Run) Cases() []vectors.Case {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.cases)
}

// Results sends the cases, the first time that it is called, and waits for their grades.
// No grade is known before the end, because the last control can still put the first rejection in doubt.
func (r *Run) Results() Results { return r.results() }

// Interrupt ends the run early. Results then returns promptly, marked incomplete.
func (r *Run) Interrupt() { r.stop(observe.ErrInterrupted) }

func (r *Run) execute(ctx context.Context, options Options) Results {
	r.mutex.Lock()
	t, cases, chosen := r.target, r.cases, r.selection
	r.begun = true
	r.mutex.Unlock()
	if subset := selection.Subset(t, r.all, t.Cases()); subset != "" {
		chosen = new(*cmp.Or(chosen, &Selection{}))
		chosen.Subset = subset
	}
	results := Results{
		Schema:       Schema,
		Tool:         version.String(),
		Corpus:       corpusVersion(),
		Target:       t.Tested(),
		Started:      time.Now(),
		Strict:       options.Strict,
		Selection:    chosen,
		Requirements: spec.Requirements(),
	}
	sending := dispatch.Options{Jobs: cmp.Or(max(options.Jobs, 0), DefaultJobs), Progress: options.Progress, Confirming: options.Confirming}
	if err := t.CheckBinding(); err != nil {
		r.stop(err)
	}
	t = r.useOwnIssuer(ctx, cases)
	sending.Repeat = options.Repeat
	declared := slices.DeleteFunc(slices.Clone(cases), r.skips)
	if options.Quick {
		declared, sending.Budget = quickOrder(ctx, t, declared), selection.QuickRequests*max(options.Repeat, 1)
	}
	seen := dispatch.Send(ctx, t, declared, sending)
	if options.Quick && len(declared) > 0 {
		cases, results.Selection = selection.Fitted(cases, declared[:len(declared)-len(seen.Omitted)], chosen, sending.Budget)
	}
	results.Finished = time.Now()
	if seen.Ended != nil {
		results.Incomplete = seen.Ended.Error()
	}
	results.Results, results.Notes = grade.Cases(seen, r.declared(), cases)
	results.Notes = append(results.Notes, r.issuerNotes()...)
	if r.explores {
		cases = slices.Concat(cases, r.explore(ctx, options, sending.Jobs, &results))
		results.Finished = time.Now()
	}
	observe.Share(&results)
	results.Causes = grade.Causes(results.Results, cases)
	advice.Give(&results, t.Stack)
	if options.Baseline != nil {
		results = baseline.Apply(options.Baseline, results, t.Cases())
	}
	return results
}

// quickOrder asks the reference which cases isolate a rule. If it cannot be asked, the plainest stand in.
func quickOrder(ctx context.Context, t target.Target, declared []vectors.Case) []vectors.Case {
	t.Setup.Tokens = nil // the reference trusts our own issuer, and answers the cases that are left alike
	openable, err := serve.Openable(t)
	return selection.Quick(declared, func(c vectors.Case) bool { return err == nil && ctx.Err() == nil && serve.Isolates(ctx, openable, c) })
}

func (r *Run) declared() grade.Declared {
	t := r.target
	return grade.Declared{
		SubjectPath: t.SubjectPath, OtherSubject: t.Setup.OtherSubject, MasksFaultCodes: t.MasksFaultCodes, Skipped: r.skipped,
		Conversation: t.Setup.Binding.Conversation, Difference: t.Differ(),
	}
}

func (r *Run) skips(c vectors.Case) bool { return r.skipped[c.ID] != "" }

// Select narrows the run to the cases that match any of the patterns, if there are any, and that keep accepts, if it is not nil.
// Filter describes keep in the results. The cases bring along those that their grades depend on, and a control.
// It is an error to select nothing, or to select after the run has begun.
func (r *Run) Select(patterns []string, filter string, keep func(vectors.Case) bool) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.begun {
		return errors.New("cases cannot be selected after the run has begun")
	}
	if i := slices.IndexFunc(patterns, selection.NamesFinds); i >= 0 && !r.explores {
		return fmt.Errorf("%q names what an exploration found; add the --explore and --seed of the run that found it", patterns[i])
	}
	cases, chose, err := selection.Choose(r.all, r.skipped, patterns, filter, keep)
	if err == nil {
		r.cases, r.selection = cases, chose
	}
	return err
}

var corpus = sync.OnceValue(func() []vectors.Case { return vectors.DefaultSetup("", vectors.Keys{}).Cases() })

// corpusVersion is the number of vectors with a digest of every case's ID, twin and expectation.
var corpusVersion = sync.OnceValue(func() string {
	hash, ids := sha256.New(), map[vectors.VectorID]bool{}
	for _, c := range corpus() {
		ids[c.Vector] = true
		fmt.Fprintln(hash, c.ID, c.Twin, c.Expect, c.Level, c.Forged, c.Faults, c.Ground)
	}
	return fmt.Sprintf("%d-%x", len(ids), hash.Sum(nil)[:4])
})
