--TEST--
A damaged file gives its line and cause, and is never overwritten
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$contents = [
    "{\n\"a\": 1,\n}", "{\n\"a\": [1,\n", "{\n\n\"a\": \"\xc4\xe3\"}", "\xff\xfe{\0\n\0\0\xd8", '"text"', "\0\0\0\0",
    "{}\n{}", "{\"__zm_cache__\":\n{\"version\": 2}}", "{\"__zm_cache__\": {\"version\": 1,\n\"deadline\": {}}}",
    "{\"__zm_cache__\": {\"version\": 1,\n\"deadlines\": {\n\"a\": \"soon\"}}}",
    "{\n// note\n}", '{"a": [1, -Infinity]}', '{"a": NaN}', "```json\n{}\n```",
];
foreach ($contents as $content) {
    $file = new PersistenceFile($content);
    echo $file->run('LightCache::savePersistence() && print "saved\n";');
    $file->run('LightCache::set("k", 1, -2);');
    $file->text() === $content or print "overwritten\n";
}
?>
--EXPECT--
Warning: loading DIR/_cache.json: it is damaged: line 3: trailing comma
Warning: loading DIR/_cache.json: it is damaged: line 3: EOF while parsing a value
Warning: loading DIR/_cache.json: it is damaged: line 3: the text is not UTF-8; save the file as UTF-8
Warning: loading DIR/_cache.json: it is damaged: line 2: the UTF-16 text is broken
Warning: loading DIR/_cache.json: it is damaged: line 1: invalid type: string "text", expected a JSON object
Warning: loading DIR/_cache.json: it is damaged: line 1: expected value
Warning: loading DIR/_cache.json: it is damaged: line 2: trailing characters
Warning: loading DIR/_cache.json: it is damaged: line 2: format version 2 is unknown to this release
Warning: loading DIR/_cache.json: it is damaged: line 2: "deadline" does not belong in "__zm_cache__"
Warning: loading DIR/_cache.json: it is damaged: line 3: expected a deadline in whole Unix seconds
Warning: loading DIR/_cache.json: it is damaged: line 2: key must be a string; JSON has no comments
Warning: loading DIR/_cache.json: it is damaged: line 1: invalid number; JSON has no NaN or Infinity
Warning: loading DIR/_cache.json: it is damaged: line 1: expected value; JSON has no NaN or Infinity
Warning: loading DIR/_cache.json: it is damaged: line 1: expected value; remove the Markdown fence
