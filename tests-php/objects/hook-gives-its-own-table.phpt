--TEST--
A built-in hook may give the object's own table of properties
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$randomizer = new Random\Randomizer(new Random\Engine\Mt19937(1));
Show::fact('stored', $cache->set('k', $randomizer));
Show::fact('goes on alike', $cache->get('k')->nextInt() === $randomizer->nextInt());
?>
--EXPECT--
stored: true
goes on alike: true
