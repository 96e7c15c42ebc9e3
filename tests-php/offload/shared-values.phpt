--TEST--
A frequent hit in a web request is read in place, and outlives its entry
--CGI--
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['ttl_fresh' => 60]);
$rows = array_map(fn ($id) => ['id' => $id, 'name' => "user $id"], range(1, 5000));
$manager->fetch('rows', fn () => $rows);
Hot::read($manager->fetch(...), 'rows', fn () => null);
$before = memory_get_usage();
$data = $manager->fetch('rows', fn () => null)->getData();
Show::fact('the hit takes no memory', memory_get_usage() - $before < 10_000);
$manager->getCache()->delete(['rows']);
$manager->fetch('rows', fn () => array_reverse($rows));
Show::fact('it outlives its entry', $data === $rows);
?>
--EXPECT--
the hit takes no memory: true
it outlives its entry: true
