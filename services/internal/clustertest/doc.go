// Package clustertest tests and measures the optimizer and its replicas together:
// as processes, and with the build tag cluster as containers.
package clustertest
