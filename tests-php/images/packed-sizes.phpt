--TEST--
A value that is not hot takes a fraction of its serialized text
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$values = [
    'rows' => Samples::rows(500),
    'ints' => range(1, 5000),
    'equal strings' => array_map(fn () => str_repeat('text', 10), range(1, 500)),
    'objects' => array_map(fn (array $row) => (object) $row, Samples::rows(500)),
    'dates' => array_map(fn (int $day) => new DateTimeImmutable("2026-01-01 UTC +$day days"), range(1, 500)),
];
foreach ($values as $name => $value) {
    $before = Status::get()['memory_used'];
    $cache->set($name, $value);
    Show::fact("$name, under a third", Status::get()['memory_used'] - $before < strlen(serialize($value)) / 3);
}
?>
--EXPECT--
rows, under a third: true
ints, under a third: true
equal strings, under a third: true
objects, under a third: true
dates, under a third: true
