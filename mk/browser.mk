.PHONY: test-browser

test-browser: build ## Drive the web page in headless Chromium; SCREENSHOTS=DIR keeps pictures.
	cd services/browsercheck && go vet -tags browser . && \
		SCREENSHOTS="$(abspath $(SCREENSHOTS))" go test -tags browser -count=1 $(TESTFLAGS) .
