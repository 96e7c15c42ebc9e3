--TEST--
Files load as editors and tools save them
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$text = "{\n  \"é\": [1]\n}\n";
$utf16 = fn (string $format): string => pack("$format*", ...unpack('C*', str_replace('é', "\xe9", $text)));
$reserved = '"__zm_cache__": {"version": 1.0, "deadlines": {"a": "4102444800"}, "escaped": {"a": "float:INF"}}';
$contents = [
    'BOM' => "\u{feff}$text", 'CRLF' => str_replace("\n", "\r\n", $text),
    'UTF-16LE' => "\xff\xfe" . $utf16('v'), 'UTF-16BE' => "\xfe\xff" . $utf16('n'),
    'bare UTF-16LE' => $utf16('v'), 'bare UTF-16BE' => $utf16('n'),
    'empty' => '', 'blank' => "\u{feff} \r\n", 'no keys' => '[]', 'keys 0 and 1' => '["a", "b"]',
    'repeated keys' => '{"a": 1, "a": {"x": 1, "y": 2, "x": 3}}', 'large int' => '{"a": 9223372036854775808}',
    'typed over' => "{\"a\": 5, $reserved}", 'nulled member' => '{"a": 1, "__zm_cache__": null}',
];
foreach ($contents as $name => $content) {
    echo "$name: ", (new PersistenceFile($content))->run('Show::values(LightCache::getAll());');
}
?>
--EXPECT--
BOM: {"é":[1]}
CRLF: {"é":[1]}
UTF-16LE: {"é":[1]}
UTF-16BE: {"é":[1]}
bare UTF-16LE: {"é":[1]}
bare UTF-16BE: {"é":[1]}
empty: []
blank: []
no keys: []
keys 0 and 1: ["a","b"]
repeated keys: {"a":{"x":3,"y":2}}
large int: {"a":9.223372036854776e+18}
typed over: {"a":5}
nulled member: {"a":1}
