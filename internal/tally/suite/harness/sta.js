let fail = fn message { throw "Failure: " + message; };
