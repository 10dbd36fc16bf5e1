"""`expr --help` and its man page in Spanish. A test finds any text of `manual` that is missing here."""

SPANISH = {
    "Usage: expr EXPRESSION": "Uso: expr EXPRESIÓN\n     expr --help | --version",
    "Work out the value of an expression, and print it.": "Calcula el valor de una expresión y lo escribe.",
    "Each operand and operator is one argument. Quote those that the shell would take": (
        "Cada operando y cada operador es un argumento. Entrecomille los que la shell\n"
        "tomaría como suyos: * ( ) < > | & y todos los patrones. La lista va de menor a\n"
        "mayor precedencia; los de un mismo grupo se asocian por la izquierda."
    ),
    "Two integers compare as numbers, and all else as text. The empty string and zero": (
        "Dos enteros se comparan como números, y lo demás como texto. La cadena vacía y\n"
        "el cero son falsos. RE es una expresión regular básica de POSIX. En el dialecto\n"
        "gnu los enteros no tienen límite, el texto sigue la configuración regional y RE\n"
        "admite las extensiones de GNU."
    ),
    # Operators.
    "A if it is true, else B if it is true, else 0": "A si es verdadero; si no, B si lo es; si no, 0",
    "A if both are true, else 0": "A si ambos son verdaderos; si no, 0",
    "1 if A is less than B, else 0": "1 si A es menor que B; si no, 0",
    "1 if A is at most B, else 0": "1 si A es menor o igual que B; si no, 0",
    "1 if A equals B, else 0": "1 si A es igual a B; si no, 0",
    "another spelling of =": "otra forma de escribir =",
    "1 if A differs from B, else 0": "1 si A es distinto de B; si no, 0",
    "1 if A is at least B, else 0": "1 si A es mayor o igual que B; si no, 0",
    "1 if A is more than B, else 0": "1 si A es mayor que B; si no, 0",
    "the sum": "la suma",
    "the difference": "la diferencia",
    "the product": "el producto",
    "the quotient, rounded toward zero": "el cociente, redondeado hacia cero",
    "the remainder, with the sign of A": "el resto, con el signo de A",
    "match RE at the start of S: its first group, or the length": (
        "busca RE al inicio de S: da su primer grupo o la longitud"
    ),
    "another spelling of S : RE": "otra forma de escribir S : RE",
    "up to LEN characters of S from POS, counted from 1": (
        "hasta LEN caracteres de S desde POS, contando desde 1"
    ),
    "the first position in S of any one of CHARS, or 0": (
        "la primera posición en S de un carácter de CHARS, o 0"
    ),
    "the number of characters in S": "el número de caracteres de S",
    "TOKEN as a string, even if it spells a keyword": "TOKEN como cadena, aunque sea una palabra clave",
    "the value of EXPRESSION": "el valor de lo que encierran los paréntesis",
    # Statuses.
    "the value is true": "el valor es verdadero",
    "the value is empty or zero": "el valor es la cadena vacía o cero",
    "the expression is invalid": "la expresión no es válida",
    "something else failed, such as a write or a limit": (
        "falló otra cosa, como una escritura, o se superó un límite"
    ),
    # Variables.
    "whose rules: gnu (default), {others} or {last}": "reglas: gnu (por omisión), {others} o {last}",
    "1 explains mistakes, 0 never does; unset, in a terminal": (
        "1 explica los errores, 0 no; sin valor, en una terminal"
    ),
    "1 shows each argument and its kind, on stderr": "1 muestra cada argumento y su tipo, por stderr",
    "1 shows each move of the shunting yard, and why": "1 muestra cada paso del algoritmo shunting yard",
    "1 shows the expression in reverse Polish notation": "1 muestra la expresión en notación polaca inversa",
    "1 shows the syntax tree": "1 muestra el árbol sintáctico",
    "1 shows each instruction of the stack machine": "1 muestra cada instrucción de la máquina de pila",
    "1 shows how a pattern was read, and what it matched": (
        "1 muestra cómo se leyó un patrón y con qué coincidió"
    ),
    "a file to append the dumps to, in place of stderr": (
        "archivo al que añadir lo anterior, en vez de stderr"
    ),
    # Headings.
    "evaluate an expression": "evalúa una expresión",
    "prints": "escribe",
    "Name": "Nombre",
    "Synopsis": "Sinopsis",
    "Description": "Descripción",
    "Operators": "Operadores",
    "Precedence": "Precedencia",
    "Exit status": "Estado de salida",
    "Environment": "Entorno",
    "Examples": "Ejemplos",
    "See also": "Véase también",
    "Expression": "Expresión",
    "User Commands": "Órdenes de usuario",
}
