"""From a request to a result: `strategy` says what runs when, and each method has a module."""
