--TEST--
Numeric strings, 0 and 1, null, unknown options and int keys are fine
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager();
$manager->fetch(options: ['ttl_fresh' => '60', 'exclusive' => 0, 'ttl_stale' => null, 'other' => 1], key: 5, repopulate: fn () => 'five');
$result = $manager->fetch('5', fn () => 'ran again', null);
Show::fact('data, stale', [$result->getData(), $result->isStale()]);
Show::fact("an option's constant", OffloadManager::OPTION_SINGLE_FLIGHT);
?>
--EXPECT--
data, stale: ["five",false]
an option's constant: "single_flight"
