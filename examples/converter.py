"""Turns infix into postfix, as a student might. It has two mistakes. To find them:

sya-expr mark --to postfix -- python3 examples/converter.py
"""

PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}


def to_postfix(infix):
    output, stack = [], []
    for char in infix:
        if char.isalnum():
            output.append(char)
        elif char == "(":
            stack.append(char)
        elif char == ")":
            while stack[-1] != "(":
                output.append(stack.pop())
            stack.pop()
        elif char in PRECEDENCE:
            if stack and stack[-1] != "(" and PRECEDENCE[stack[-1]] >= PRECEDENCE[char]:
                output.append(stack.pop())
            stack.append(char)
    while stack:
        output.append(stack.pop())
    return "".join(output)


print("Postfix:", to_postfix(input("Infix: ")))
