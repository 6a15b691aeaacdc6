"""A sum that is kept as text, with each step written out and handed to Python's own evaluator."""

total = "0"
for number in range(1, 100_001):
    total = str(eval(f"{total} + {number}"))
print("answer", total)
