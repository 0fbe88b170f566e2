let done = fn ignored => print("Test262:AsyncTestComplete");
