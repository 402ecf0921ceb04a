// Package check tests the Kubernetes manifests. It is a module of its own, so
// that the Kubernetes libraries stay out of Tailrace's go.mod.
package check
