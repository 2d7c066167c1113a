def is_digit(c):
    return "0" <= c <= "9"


def is_letter(c):
    return "a" <= c <= "z" or c == "_"


def scan(text):
    tokens = []
    at = 0
    while at < len(text):
        c = text[at]
        if c == " " or c == "\n":
            at += 1
        elif is_digit(c):
            number = 0
            while is_digit(text[at]):
                number = number * 10 + ord(text[at]) - 48
                at += 1
            tokens.append(number)
        elif is_letter(c):
            start = at
            while is_letter(text[at]):
                at += 1
            tokens.append(text[start:at])
        else:
            tokens.append(c)
            at += 1
    return tokens


def evaluate(tokens, names):
    at = 0

    def atom():
        nonlocal at
        token = tokens[at]
        at += 1
        if token == "(":
            value = terms()
            at += 1
            return value
        return names.get(token, token)

    def factors():
        nonlocal at
        value = atom()
        while tokens[at] == "*":
            at += 1
            value = value * atom() % 10007
        return value

    def terms():
        nonlocal at
        value = factors()
        while tokens[at] == "+":
            at += 1
            value += factors()
        return value

    total = 0
    while at < len(tokens):
        total = (total + terms()) % 1000003
        at += 1
    return total


source = "".join(f"(width + {i}) * row_count + {i * 37} * (height + 12 * (width + {i % 9}));\n" for i in range(2000))
print(sum(evaluate(scan(source), {"width": turn, "height": 480, "row_count": 25}) for turn in range(12)))
