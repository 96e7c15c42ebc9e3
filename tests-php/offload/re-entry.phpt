--TEST--
A task may fetch its own key, and drain
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager(null, null, ['background_timeout' => 3600]);

Show::fact('fetch', $manager->fetch('k', fn () => $manager->fetch('k', fn () => 'inner')->getData() . ' outer')->getData());
$manager->queue('outer', fn () => $manager->queue('inner', fn () => 'nested') ?? $manager->drain());
Show::fact('drain', $manager->drain());
?>
--EXPECT--
fetch: "inner outer"
drain: {"outer":{"inner":"nested"}}
