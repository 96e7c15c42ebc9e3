--TEST--
A fresh hit in a web request is read in place, and outlives its entry
--CGI--
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['ttl_fresh' => 60]);
$rows = array_map(fn ($id) => ['id' => $id, 'name' => "user $id"], range(1, 5000));
$manager->fetch('rows', fn () => $rows);
$before = memory_get_usage();
$data = $manager->fetch('rows', fn () => null)->getData();
Show::values(memory_get_usage() - $before < 10_000);
$manager->getCache()->delete(['rows']);
$manager->fetch('rows', fn () => array_reverse($rows));
Show::values($data === $rows);

$shared = ['a' => 1];
$shared['b'] = &$shared['a'];
$manager->fetch('references', fn () => $shared);
$data = $manager->fetch('references', fn () => null)->getData();
$data['a'] = 2;
Show::values($data);

Show::outcome(fn () => $manager->fetch('closure', fn () => fn () => 1));
Show::values($manager->getCache()->set('resource', fopen('php://memory', 'r'), 60, 0));
?>
--EXPECT--
true
true
{"a":2,"b":2}
Exception: Serialization of 'Closure' is not allowed
false
