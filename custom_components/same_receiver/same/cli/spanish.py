"""The command's texts in Spanish, by their English."""

from typing import Final

SPANISH: Final = {
    # Help
    "Seismic and weather warnings from SAME radio.": (
        "Alertas sísmicas y meteorológicas de la radio SAME."
    ),
    "commands": "comandos",
    "print each message in audio or a log, as JSON": (
        "muestra en JSON cada mensaje de un audio o un registro"
    ),
    "write a transmission, to test a receiver by cable": (
        "genera una transmisión, para probar un receptor por cable"
    ),
    "write an alarm sound or a siren signal": (
        "genera un sonido de alarma o una señal de sirena"
    ),
    "FILE": "ARCHIVO",
    "FORMAT": "FORMATO",
    "HEADER": "ENCABEZADO",
    "NAME": "NOMBRE",
    "SECONDS": "SEGUNDOS",
    "audio, a stream's URL, or a text log; - is standard input": (
        "audio, la URL de una emisión o un registro de texto; - es la entrada estándar"
    ),
    "print only messages for this area; may be repeated": (
        "muestra solo los mensajes para esta área; se puede repetir"
    ),
    "treat EQW as any other warning, as in the United States": (
        "trata EQW como cualquier otro aviso, igual que en Estados Unidos"
    ),
    "print a seismic alert again when it is completed or canceled": (
        "vuelve a mostrar una alerta sísmica cuando se completa o se cancela"
    ),
    "text, or raw samples: {formats} (default: s16le)": (
        "text, o muestras sin encabezado: {formats} (predeterminado: s16le)"
    ),
    "the rate of raw samples (default: {rate})": (
        "la frecuencia de las muestras sin encabezado (predeterminada: {rate})"
    ),
    "the channels in raw samples (default: 1)": (
        "los canales de las muestras sin encabezado (predeterminado: 1)"
    ),
    "the WAV to write; - is standard output": (
        "el WAV que se escribe; - es la salida estándar"
    ),
    "the sample rate (default: %(default)s)": (
        "la frecuencia de muestreo (predeterminada: %(default)s)"
    ),
    "the pause after each burst (default: %(default)s)": (
        "la pausa después de cada ráfaga (predeterminada: %(default)s)"
    ),
    "the length of the 1050 Hz warning tone (default: none)": (
        "la duración del tono de aviso de 1050 Hz (predeterminada: sin tono)"
    ),
    "such as {header}": "por ejemplo {header}",
    # Bad arguments
    "See '{command} --help'.": "Consulte '{command} --help'.",
    "'{text}' is not a number from {low:g} to {high:g}": (
        "'{text}' no es un número de {low:g} a {high:g}"
    ),
    "'{text}' is not six digits": "'{text}' no es un código de seis dígitos",
    "'{text}' is not a whole SAME header": "'{text}' no es un encabezado SAME completo",
    # Failures, and their reasons
    "Cannot decode {name}: {reason}.": "No se puede decodificar {name}: {reason}.",
    "Cannot write {name}: {reason}.": "No se puede escribir {name}: {reason}.",
    "A terminal cannot take a WAV. Give a file's name.": (
        "Un WAV no se puede enviar a la terminal. Indique el nombre de un archivo."
    ),
    "standard input": "la entrada estándar",
    "no such file or folder": "no existe el archivo o la carpeta",
    "permission denied": "permiso denegado",
    "it is a folder": "es una carpeta",
    "the disk is full": "el disco está lleno",
    "it is empty": "no contiene nada",
    "it is a terminal. Give a file, or a pipe": (
        "es una terminal. Indique un archivo o use una tubería"
    ),
    "its WAV header is damaged": "su encabezado WAV está dañado",
    "it is damaged or cut short": "está dañado o incompleto",
    "only WAV is written. End the name with .wav": (
        "solo se escribe WAV. Use un nombre que termine en .wav"
    ),
    "its rate is {rate} Hz, and must be from {low} to {high}": (
        "su frecuencia de muestreo es de {rate} Hz y debe ser de {low} a {high}"
    ),
    "it is neither audio nor a text log. For raw samples, give --rate": (
        "no es audio ni un registro de texto. Para muestras sin encabezado, use --rate"
    ),
    "this kind of audio needs ffmpeg: please install it": (
        "este tipo de audio requiere ffmpeg: instálelo"
    ),
    "ffmpeg says '{text}'": "ffmpeg responde '{text}'",
    # Notices and progress
    "No message in {name}.": "No hay ningún mensaje en {name}.",
    "Raw samples at {rate} Hz were assumed. For others, give --rate.": (
        "Se supusieron muestras sin encabezado a {rate} Hz. Para otras, use --rate."
    ),
    "Only one audio track of a URL is searched.": (
        "En una URL solo se busca en una pista de audio."
    ),
    "messages: {count}": "mensajes: {count}",
    "Seismic alert {number} was false.": "La alerta sísmica {number} era falsa.",
    "Broadcasting this is illegal. Play it only by cable, into your receiver.": (
        "Transmitir esto es ilegal. Reprodúzcalo solo por cable, hacia su receptor."
    ),
}

# The phrases that argparse puts in our help and errors.
ARGPARSE: Final = {
    "usage:": "uso:",
    "positional arguments:": "argumentos:",
    "options:": "opciones:",
    "show this help message and exit": "muestra esta ayuda y termina",
    "the following arguments are required": "faltan estos argumentos",
    "unrecognized arguments": "argumentos desconocidos",
    "expected one argument": "falta su valor",
    "invalid choice": "no existe la opción",
    "choose from": "elija entre",
    "argument ": "argumento ",
}
