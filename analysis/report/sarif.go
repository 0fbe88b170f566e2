package report

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
)

// The part of SARIF 2.1.0 that is written.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		Invocations []sarifInvocation `json:"invocations"`
		ColumnKind  string            `json:"columnKind"`
		Results     []sarifResult     `json:"results"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Version string      `json:"version,omitempty"`
		Rules   []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID    string    `json:"id"`
		Short sarifText `json:"shortDescription"`
		Full  sarifText `json:"fullDescription"`
		Help  sarifText `json:"help"`
	}
	sarifText struct {
		Text     string `json:"text"`
		Markdown string `json:"markdown,omitempty"`
	}
	sarifInvocation struct {
		Successful    bool                `json:"executionSuccessful"`
		Notifications []sarifNotification `json:"toolExecutionNotifications"`
	}
	sarifNotification struct {
		Level     string          `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations,omitempty"`
	}
	sarifResult struct {
		RuleID       string            `json:"ruleId"`
		Level        string            `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Related      []sarifLocation   `json:"relatedLocations,omitempty"`
		Fingerprints map[string]string `json:"partialFingerprints"`
		Fixes        []sarifFix        `json:"fixes,omitempty"`
		Properties   sarifProperties   `json:"properties,omitzero"`
	}
	sarifProperties struct {
		Witness *analysis.Witness `json:"witness"` // exactly: the message may have disarmed some of it
	}
	sarifLocation struct {
		ID       int `json:"id,omitempty"`
		Physical struct {
			Artifact sarifArtifact `json:"artifactLocation"`
			Region   sarifRegion   `json:"region"`
		} `json:"physicalLocation"`
		Message sarifText `json:"message,omitzero"`
	}
	sarifArtifact struct {
		URI string `json:"uri"`
	}
	// Without columns, a region is whole lines less the last line end.
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn,omitempty"`
		EndLine     int `json:"endLine,omitempty"`
		EndColumn   int `json:"endColumn,omitempty"`
	}
	sarifFix struct {
		Changes []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		Artifact     sarifArtifact      `json:"artifactLocation"`
		Replacements []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		Deleted  sarifRegion `json:"deletedRegion"`
		Inserted sarifText   `json:"insertedContent"`
	}
)

// sarifFingerprint is the key of a finding's fingerprint. The key that GitHub
// reads, primaryLocationLineHash, is left to its upload action, which computes
// a value of its own and warns of each result that has another.
const sarifFingerprint = "stepcheck/v1"

func sarif(r *analysis.Report, opts Options) (string, error) {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "stepcheck", Version: opts.Version}
	for _, rule := range analysis.Rules() {
		summary := sarifText{Text: rule.Summary}
		help := sarifText{Text: cmp.Or(rule.Page, rule.Summary), Markdown: rule.Page}
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, sarifRule{rule.Name, summary, summary, help})
	}
	for _, f := range opts.shown(r.Findings) {
		run.Results = append(run.Results, opts.sarifResult(f))
	}

	notices := []sarifNotification{{Level: "note", Message: sarifMessage(Summary(r, opts))}}
	notice := func(level, message, file string, line int) {
		at := opts.sarifLocation(file, sarifRegion{StartLine: line})
		notices = append(notices, sarifNotification{level, sarifMessage(message), []sarifLocation{at}})
	}
	for _, s := range r.StaleIgnores {
		notice("warning", s.Message, s.File, s.Line)
	}
	for _, u := range opts.unparsed(r) {
		notice("note", notUnderstood(u), u.File, u.Line)
	}
	run.Invocations = []sarifInvocation{{true, notices}}
	return marshal(sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}})
}

func (o Options) sarifResult(f analysis.Finding) sarifResult {
	at := o.sarifLocation(f.File, sarifRegion{f.Line, f.Column, f.EndLine, f.EndColumn})
	result := sarifResult{
		RuleID:       f.Rule,
		Level:        string(f.Severity),
		Locations:    []sarifLocation{at},
		Fingerprints: map[string]string{sarifFingerprint: f.Fingerprint},
	}
	sentences := []string{where(f) + ":", f.Message}
	for i, remark := range f.Explanation {
		sentences = append(sentences, remark.Message)
		if remark.Library == "" && remark.File != "" {
			related := o.sarifLocation(remark.File, sarifRegion{StartLine: remark.Line})
			related.ID, related.Message = i+1, sarifMessage(remark.Message)
			result.Related = append(result.Related, related)
		}
	}
	for i, r := range f.Related {
		related := o.sarifLocation(r.File, sarifRegion{StartLine: r.Line})
		related.ID, related.Message = len(f.Explanation)+i+1, sarifMessage(whereRelated(r)+": "+r.Message)
		result.Related = append(result.Related, related)
	}
	if len(f.Related) > 0 {
		sentences = append(sentences, breaks(f)+" "+count(len(f.Related), "step")+".")
	}
	result.Message = sarifMessage(strings.Join(sentences, " "))
	for _, line := range o.witnessLines(f) {
		result.Message.Text += "\n" + sarifMessage(line).Text
	}
	result.Properties.Witness = f.Witness
	if f.Fix != nil {
		replacement := sarifReplacement{sarifRegion{StartLine: f.Fix.Line}, sarifText{Text: f.Fix.Replacement}}
		result.Fixes = []sarifFix{{[]sarifChange{{at.Physical.Artifact, []sarifReplacement{replacement}}}}}
	}
	return result
}

func (o Options) sarifLocation(file string, region sarifRegion) sarifLocation {
	var l sarifLocation
	l.Physical.Artifact.URI = (&url.URL{Path: o.path(file)}).String()
	l.Physical.Region = region
	return l
}

// sarifMessage disarms the links, written [text](target), that SARIF allows even in plain text.
func sarifMessage(text string) sarifText {
	return sarifText{Text: strings.ReplaceAll(Plain(text), "](", "] (")}
}
