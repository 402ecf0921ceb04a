# Checks against real reservoirs; docs/validation.md says what the data folder holds.
DATA ?= ../shared/data

.PHONY: validate

validate: build ## Run real reservoirs from the folder DATA, and print the tables of docs/validation.md.
	python3 scripts/validation/validate.py "$(DATA)"
