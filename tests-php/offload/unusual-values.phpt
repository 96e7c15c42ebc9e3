--TEST--
References are kept, and the program's own set() throws for a Closure and refuses a resource
--INI--
error_log=/dev/null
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

Show::attempt('a Closure', fn () => $manager->getCache()->set('closure', fn () => 1, 60, 0));
Show::fact('a resource', $manager->getCache()->set('resource', fopen('php://memory', 'r'), 60, 0));
?>
--EXPECT--
references: {"a":2,"b":2}
a Closure: Exception: Serialization of 'Closure' is not allowed
a resource: false
