--TEST--
References are kept, a Closure throws, and a resource is refused
--CGI--
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['ttl_fresh' => 60]);

$shared = ['a' => 1];
$shared['b'] = &$shared['a'];
$manager->fetch('references', fn () => $shared);
$data = $manager->fetch('references', fn () => null)->getData();
$data['a'] = 2;
Show::fact('references', $data);

Show::attempt('a Closure', fn () => $manager->fetch('closure', fn () => fn () => 1));
Show::fact('a resource', $manager->getCache()->set('resource', fopen('php://memory', 'r'), 60, 0));
?>
--EXPECT--
references: {"a":2,"b":2}
a Closure: Exception: Serialization of 'Closure' is not allowed
a resource: false
